@if adc
#ifndef ADC_H
#define ADC_H

#include <stdint.h>

@if average
#define ADC_SAMPLES 8

@end
void adc_init(void);
uint16_t read_forward(void);
uint16_t read_reflected(void);
@if temperature
uint16_t read_heatsink(void);
@end

#endif
@end
