@if i2c
#ifndef I2C_H
#define I2C_H

#include <stdint.h>

#define EEPROM_ADDRESS 0xA0
@if trips
#define EEPROM_LAST_TRIP 0x10
@end

void i2c_init(void);
uint8_t i2c_write(uint8_t device, uint8_t address, uint8_t value);

#endif
@end
