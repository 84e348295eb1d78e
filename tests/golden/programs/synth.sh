as7800 -o synth.elf synth.asm
sim7800 --max-states 200000 synth.elf
