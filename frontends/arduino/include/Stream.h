/* Arduino's Stream: a Print that can be read too. */
#ifndef VPANEL_ARDUINO_STREAM_H
#define VPANEL_ARDUINO_STREAM_H

#include "Print.h"

class Stream : public Print
{
  public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    /* The functions below wait so long for each character. */
    void setTimeout(unsigned long ms)
    {
        timeout_ms = ms;
    }
    bool find(const char *text);
    long parseInt();
    float parseFloat();
    size_t readBytes(void *buffer, size_t size);
    size_t readBytesUntil(char end, void *buffer, size_t size);
    String readString();
    String readStringUntil(char end);

  private:
    int await();
    String read_text(int end, size_t most);
    String read_number(const char *signs);
    unsigned long timeout_ms = 1000;
};

#endif
