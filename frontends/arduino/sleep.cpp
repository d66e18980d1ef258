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
    esp_sleep_source_t source = ESP_SLEEP_WAKEUP_UNDEFINED; /* of the pin */
} wakes;

static esp_sleep_wakeup_cause_t cause;
static bool has_slept_deeply;

/* No other pin ever moves. */
static esp_err_t wake_on(int pin, bool level, esp_sleep_source_t source)
{
    if (is_signal_pin(pin))
        wakes = {wakes.timer_ns, pin, level, source};
    return ESP_OK;
}

static bool is_woken_by_pin()
{
    note_watch(static_cast<uint8_t>(wakes.pin));
    vp_machine *m = panel_now();
    signal_poll(m);
    return vp_get_pin(m, signal_pin(m)) == wakes.level;
}

/* It returns only if something wakes the sketch. */
static void doze()
{
    core_call call;
    uint64_t began_ns = now_ns();
    settle_outputs();
    cause = wakes.source;
    if (is_signal_pin(wakes.pin) && !is_woken_by_pin())
        spend_to_edge(min(wakes.timer_ns, LONGEST_BUSY_NS));
    if (is_signal_pin(wakes.pin) && is_woken_by_pin())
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
    return wake_on(pin, level != LOW, ESP_SLEEP_WAKEUP_EXT0);
}

esp_err_t esp_sleep_enable_ext1_wakeup(uint64_t pins, esp_sleep_ext1_wakeup_mode_t mode)
{
    for (; pins != 0; pins &= pins - 1)
        wake_on(__builtin_ctzll(pins), mode == ESP_EXT1_WAKEUP_ANY_HIGH, ESP_SLEEP_WAKEUP_EXT1);
    return ESP_OK;
}

esp_err_t gpio_wakeup_enable(gpio_num_t pin, gpio_int_type_t level)
{
    return wake_on(pin, level == GPIO_INTR_HIGH_LEVEL, ESP_SLEEP_WAKEUP_GPIO);
}

esp_reset_reason_t esp_reset_reason()
{
    return has_slept_deeply ? ESP_RST_DEEPSLEEP : ESP_RST_POWERON;
}

esp_err_t esp_sleep_disable_wakeup_source(esp_sleep_source_t source)
{
    if (source == ESP_SLEEP_WAKEUP_TIMER || source == ESP_SLEEP_WAKEUP_ALL)
        wakes.timer_ns = NEVER;
    if (source == wakes.source || source == ESP_SLEEP_WAKEUP_ALL)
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
        has_slept_deeply = true;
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
