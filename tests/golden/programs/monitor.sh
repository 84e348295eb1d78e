as7800 -o monitor.elf MONITOR.MAC
sim7800 --console 1 --serial-in typed.txt --max-states 1000000 monitor.elf
