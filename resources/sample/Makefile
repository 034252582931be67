@if project
# MPLAB X builds the firmware through the targets included at the end.
# Plain "make" builds the same sources for this computer, to try the logic.

host:
	mkdir -p build/host
	$(CC) -std=c99 -Wall -Werror=implicit-function-declaration -o build/host/panel *.c

build: .build-impl

clean: .clean-impl

.PHONY: host build clean

-include nbproject/Makefile-impl.mk
-include nbproject/Makefile-variables.mk
@end
