/* The part of FreeRTOS that one task can use: delays, critical sections and semaphores. */
#ifndef VPANEL_ARDUINO_FREERTOS_FREERTOS_H
#define VPANEL_ARDUINO_FREERTOS_FREERTOS_H

#include "Arduino.h"

typedef uint32_t TickType_t;
typedef int BaseType_t, portMUX_TYPE;
typedef volatile bool *SemaphoreHandle_t;

#define pdFALSE 0
#define pdTRUE 1
#define pdPASS pdTRUE
#define configTICK_RATE_HZ 1000
#define portTICK_PERIOD_MS 1
#define portTICK_RATE_MS 1
#define portMAX_DELAY UINT32_MAX
#define pdMS_TO_TICKS(ms) ((TickType_t)(ms))

#define vTaskDelay(ticks) delay((TickType_t)(ticks))
#define xTaskGetTickCount() ((TickType_t)millis())
#define taskYIELD() yield()
#define portYIELD_FROM_ISR(...) ((void)0)

#define portMUX_INITIALIZER_UNLOCKED 0
#define portENTER_CRITICAL(lock) noInterrupts()
#define portEXIT_CRITICAL(lock) interrupts()
#define portENTER_CRITICAL_ISR(lock) ((void)0)
#define portEXIT_CRITICAL_ISR(lock) ((void)0)

#define xSemaphoreCreateBinary() ((SemaphoreHandle_t)calloc(1, sizeof(bool)))
#define xSemaphoreGiveFromISR(semaphore, woken) xSemaphoreGive(semaphore)

static inline BaseType_t xSemaphoreGive(SemaphoreHandle_t semaphore)
{
    bool was_given = *semaphore;
    *semaphore = true;
    return !was_given;
}

static inline SemaphoreHandle_t xSemaphoreCreateMutex(void)
{
    SemaphoreHandle_t mutex = xSemaphoreCreateBinary();
    xSemaphoreGive(mutex);
    return mutex;
}

static inline BaseType_t xSemaphoreTake(SemaphoreHandle_t semaphore, TickType_t ticks)
{
    for (; !*semaphore && ticks > 0; ticks--)
        vTaskDelay(1);
    bool is_taken = *semaphore;
    *semaphore = false;
    return is_taken;
}

#endif
