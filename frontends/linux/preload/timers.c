/* Alarms are on the panel's time. Other timers stay real, but their deadlines are converted. */
#include <sys/timerfd.h>

#include "frontends/linux/preload/preload.h"

/* Either may be NULL. */
static int exchange_alarm(const alarm_setting *wanted, struct itimerval *old)
{
    packet p;
    alarm_setting setting;
    begin_call(&p, CALL_ALARM, 0, 0);
    p.size = wanted != NULL ? sizeof *wanted : 0;
    if (wanted != NULL)
        memcpy(p.bytes, wanted, sizeof *wanted);
    int result = call(&p, NULL);
    memcpy(&setting, p.bytes, sizeof setting);
    /* Rounded up, since zero means that there is no alarm. */
    if (result == 0 && old != NULL)
        *old = (struct itimerval){timeval_of(setting.period_ns),
                                  timeval_of(setting.left_ns + NS_PER_US - 1)};
    return result;
}

int getitimer(__itimer_which_t which, struct itimerval *present)
{
    return which == ITIMER_REAL && is_linked() ? exchange_alarm(NULL, present)
                                               : REAL(getitimer)(which, present);
}

int setitimer(__itimer_which_t which, const struct itimerval *restrict wanted,
              struct itimerval *restrict old)
{
    struct timespec left = {0}, period = {0};
    if (which != ITIMER_REAL || !is_linked())
        return REAL(setitimer)(which, wanted, old);
    if (wanted != NULL) {
        TIMEVAL_TO_TIMESPEC(&wanted->it_value, &left);
        TIMEVAL_TO_TIMESPEC(&wanted->it_interval, &period);
    }
    if (!is_valid(&left) || !is_valid(&period))
        return fail_with(EINVAL);
    return exchange_alarm(&(alarm_setting){ns_of(&left), ns_of(&period)}, old);
}

/* Returns what was left of the last alarm. */
static uint64_t restart_alarm(uint64_t left_ns, uint64_t period_ns)
{
    struct itimerval old = {0};
    setitimer(ITIMER_REAL, &(struct itimerval){timeval_of(period_ns), timeval_of(left_ns)}, &old);
    return (uint64_t)old.it_value.tv_sec * BILLION + (uint64_t)old.it_value.tv_usec * NS_PER_US;
}

unsigned alarm(unsigned seconds)
{
    uint64_t ns = restart_alarm(seconds * BILLION, 0);
    unsigned rounded = (unsigned)((ns + BILLION / 2) / BILLION);
    return rounded == 0 && ns != 0 ? 1 : rounded;
}

useconds_t ualarm(useconds_t us, useconds_t period_us)
{
    return (useconds_t)(restart_alarm(us * NS_PER_US, period_us * NS_PER_US) / NS_PER_US);
}

/* True if `relative` is to be used instead. */
static bool make_relative(bool is_absolute, const struct itimerspec *wanted,
                          struct itimerspec *relative)
{
    if (!is_absolute || wanted == NULL || !is_valid(&wanted->it_value) ||
        ns_of(&wanted->it_value) == 0 || !is_linked())
        return false;
    uint64_t now_ns = virtual_ns(clock_of(&wanted->it_value)), due_ns = ns_of(&wanted->it_value);
    *relative = (struct itimerspec){wanted->it_interval,
                                    timespec_of(due_ns > now_ns ? due_ns - now_ns : 1)};
    return true;
}

int timerfd_settime(int fd, int flags, const struct itimerspec *wanted, struct itimerspec *old)
{
    struct itimerspec relative;
    bool converts = make_relative((flags & TFD_TIMER_ABSTIME) != 0, wanted, &relative);
    return REAL(timerfd_settime)(fd, converts ? 0 : flags, converts ? &relative : wanted, old);
}

int timer_settime(timer_t timer, int flags, const struct itimerspec *restrict wanted,
                  struct itimerspec *restrict old)
{
    struct itimerspec relative;
    bool converts = make_relative((flags & TIMER_ABSTIME) != 0, wanted, &relative);
    return REAL(timer_settime)(timer, converts ? 0 : flags, converts ? &relative : wanted, old);
}
