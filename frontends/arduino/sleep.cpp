/* The ESP32's light and deep sleep. */
#include "esp32-hal.h"
#include "frontends/arduino/board.h"

namespace vpanel
{

constexpr uint64_t NEVER = UINT64_MAX;
constexpr uint64_t LONGEST_SLEEP_US = UINT64_C(1) << 51; /* 71 years */
constexpr uint64_t LONGEST_BUSY_NS = 60 * NS_PER_S;

void (*reboot)();

static struct wake_sources {
    uint64_t timer_ns = NEVER;
    int pin = NONE;
    bool level = false;
} wakes;

static esp_sleep_wakeup_cause_t cause;

static bool is_woken_by_busy()
{
    note_watch(static_cast<uint8_t>(wakes.pin));
    vp_poll_busy(panel_now());
    return vp_get_pin(panel_now(), VP_PIN_BUSY) == wakes.level;
}

/* It returns only if something wakes the sketch. */
static void doze()
{
    core_call call;
    uint64_t began_ns = now_ns();
    settle_outputs();
    cause = ESP_SLEEP_WAKEUP_EXT0;
    if (is_busy_pin(wakes.pin) && !is_woken_by_busy())
        spend_while_busy(min(wakes.timer_ns, LONGEST_BUSY_NS));
    if (is_busy_pin(wakes.pin) && is_woken_by_busy())
        return spend_a_look();
    if (wakes.timer_ns == NEVER)
        end_run(ending::at_rest);
    cause = ESP_SLEEP_WAKEUP_TIMER;
    uint64_t left_ns = wakes.timer_ns - min(now_ns() - began_ns, wakes.timer_ns);
    check_sleep(left_ns);
    spend(max(left_ns, NS_PER_MS));
}

} // namespace vpanel

using namespace vpanel;

esp_err_t esp_sleep_enable_timer_wakeup(uint64_t us)
{
    wakes.timer_ns = min(us, LONGEST_SLEEP_US) * NS_PER_US;
    return ESP_OK;
}

esp_err_t esp_sleep_enable_ext0_wakeup(gpio_num_t pin, int level)
{
    wakes.pin = pin;
    wakes.level = level != LOW;
    return ESP_OK;
}

esp_err_t esp_sleep_disable_wakeup_source(esp_sleep_source_t source)
{
    if (source == ESP_SLEEP_WAKEUP_TIMER || source == ESP_SLEEP_WAKEUP_ALL)
        wakes.timer_ns = NEVER;
    if (source == ESP_SLEEP_WAKEUP_EXT0 || source == ESP_SLEEP_WAKEUP_ALL)
        wakes.pin = NONE;
    return ESP_OK;
}

esp_sleep_wakeup_cause_t esp_sleep_get_wakeup_cause()
{
    return cause;
}

esp_err_t esp_light_sleep_start()
{
    doze();
    return ESP_OK;
}

void esp_deep_sleep_start()
{
    if (reboot == nullptr)
        end_run(ending::deep_sleep);
    {
        core_call call;
        forget_interrupts();
        doze();
        wakes = {};
        restart_clock();
    }
    reboot();
    abort();
}

void esp_deep_sleep(uint64_t us)
{
    esp_sleep_enable_timer_wakeup(us);
    esp_deep_sleep_start();
}
