@if adc
#include "adc.h"
#include "board.h"

#define ADC_ON 0x01
#define ADC_GO 0x02

enum channel { AN0, AN1, AN2 };

void adc_init(void)
{
    ADCON1 = 0x0C; /* AN0 to AN2 are analogue */
    ADCON0 = ADC_ON;
}

static void select_channel(enum channel channel)
{
    ADCON0 = (uint8_t)(channel << 2) | ADC_ON;
}

static uint16_t adc_read(void)
{
    ADCON0 |= ADC_GO;
#ifdef __XC8
    while (ADCON0 & ADC_GO)
        ;
#endif
    return ADRES;
}

/* The coupler gives a voltage, and power goes with its square. */
static uint16_t scale(uint16_t counts)
{
    return (uint16_t)((uint32_t)counts * counts / 1310);
}

uint16_t read_forward(void)
{
    select_channel(AN0);
    return scale(adc_read());
}

uint16_t read_reflected(void)
{
    select_channel(AN1);
@if average
    uint16_t sum = 0;
    for (uint8_t i = 0; i < ADC_SAMPLES; i++)
        sum += adc_read();
    return scale(sum / ADC_SAMPLES);
@else
@if scale
    return scale(adc_read());
@else
    return adc_read();
@end
@end
}
@if temperature

uint16_t read_heatsink(void)
{
    select_channel(AN2);
    return adc_read();
}
@end
@end
