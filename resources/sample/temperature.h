@if temperature
#ifndef TEMPERATURE_H
#define TEMPERATURE_H

void show_temperature(void);

#endif
@end
