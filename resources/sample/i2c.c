@if i2c
#include "board.h"
#include "i2c.h"

@if fast
#define I2C_HZ 400000UL
@else
#define I2C_HZ 100000UL
@end

#define START 0x01
#define STOP 0x04
#define NO_ACK 0x40

void i2c_init(void)
{
    SSPADD = CLOCK_HZ / 4 / I2C_HZ - 1;
}

static uint8_t put(uint8_t value)
{
    SSPBUF = value;
    return !(SSPCON2 & NO_ACK);
}

/* Returns 1 if the device took the value. */
uint8_t i2c_write(uint8_t device, uint8_t address, uint8_t value)
{
    uint8_t taken = 0;

@if retry
@if retry-fix
    for (uint8_t attempt = 0; attempt < 3 && !taken; attempt++) {
@else
    for (uint8_t attempt = 0; attempt < 3; attempt++) {
@end
        SSPCON2 |= START;
        taken = put(device) && put(address) && put(value);
        SSPCON2 |= STOP;
    }
@else
    SSPCON2 |= START;
    taken = put(device) && put(address) && put(value);
    SSPCON2 |= STOP;
@end
    return taken;
}
@end
