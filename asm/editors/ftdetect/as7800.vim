" Many assemblers share these extensions, so a file is ours only if it names one of our parts.
autocmd BufRead *.asm,*.inc,*.mac,*.ASM,*.INC,*.MAC
      \ if match(getline(1, 100), '\c^\s*\%(\.\=cpu\s\+\%(upd\)\=\%(78[01c]\|808[05]\)\|\.808[05]\>\)') >= 0
      \ | setlocal filetype=as7800 | endif
