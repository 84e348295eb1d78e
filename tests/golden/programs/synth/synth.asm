; The voice allocator and display of a small synthesizer, written as ROM reconstructions for
; Macroassembler AS are: absolute, in lower case, with local and nameless labels, FUNCTION, STRUCT,
; CHARSET and BINCLUDE. It plays a stored MIDI stream and prints its display after each message.

        cpu     78c11
        relaxed on
        page    0
        include "hardware"

POLYPHONY       equ     4
LCD_WIDTH       equ     24

bit_            function n,(1<<n)
lo              function x,((x)&$ff)
hi              function x,(((x)>>8)&$ff)
status_index    function s,((((s)>>4)&7)*2)

        enum    VOICE_FREE,VOICE_HELD,VOICE_SUSTAINED

voice           struct
state           db      ?
note            db      ?
age             db      ?
voice           endstruct

; ---- Working registers, in page $ff

        assume  v:$ff
        org     $ff00
running_status: ds      1
first_data:     ds      1
data_count:     ds      1
pedal:          ds      1
clock:          ds      1
program:        ds      1
voices:         ds      POLYPHONY*voice_len
lcd:            ds      LCD_WIDTH
lcd_end:
        if      lcd_end > $ffc0
        error   "the variables reach into the stack"
        endif

; ---- Macros

; Jumps if the register has the value.
jeq     macro   reg,value,target
        nei     reg,value
        jre     target
        endm

; Runs the lines up to `next` with HL at each voice and C counting down.
each    macro
        lxi     hl,voices
        mvi     c,POLYPHONY-1
        endm

next    macro   again
        rept    voice_len
        inx     hl
        endm
        dcr     c
        jr      again
        endm

syscall macro   name
        calt    table_name
        endm

; ---- Vectors and the CALT table

        org     0
        jmp     reset

        org     $80
entry   macro   name
table_name equ  $
        dw      name
        endm
        irp     name,fill,put_char,put_text,put_number
        entry   name
        endm

; ---- Start-up and the main loop

        org     $100
reset:
        mvi     a,bit_(MM_RAE)
        mov     mm,a
        lxi     sp,0
        mvi     v,hi(voices)
        lxi     de,running_status
        mvi     c,lcd_end-running_status-1
        xra     a,a
        syscall fill
        calf    serial_start
        lxi     de,song
.loop:
        ldax    (de+)
        jeq     a,$ff,finish
        push    de
        call    midi_byte
        pop     de
        jr      .loop
finish:
        jr      finish

; Takes one byte of the stream in A.
midi_byte:
        oni     a,%10000000
        jr      .data
        staw    running_status
        mviw    data_count,0
        ret
.data:
        mov     b,a
        ldaw    running_status
        ani     a,$f0
        nei     a,$c0
        jr      .complete
        inrw    data_count
        eqiw    data_count,1
        jr      .complete
        mov     a,b
        staw    first_data
        ret
.complete:
        mviw    data_count,0
        call    dispatch
        j       show

; Calls the handler of the running status, with the last data byte in B.
dispatch:
        mov     a,b
        mov     e,a
        ldaw    running_status
        ani     a,$70
        slr     a
        slr     a
        slr     a
        table
        jb
.handlers:
        dw      note_off,note_on,ignore,control
        dw      program_change,3 dup (ignore)
        assert  $-.handlers = status_index($f0)+2

ignore:
        ret

; ---- Voices

note_on:
        jeq     e,0,note_off
        each
-       ldax    (hl+voice_state)
        nei     a,VOICE_FREE
        jr      .take
        next    -
        call    oldest
.take:
        mvix    hl,VOICE_HELD
        ldaw    first_data
        stax    (hl+voice_note)
        inrw    clock
        ldaw    clock
        stax    (hl+voice_age)
        ret

; Points HL at the voice that was taken longest ago.
oldest:
        mvi     b,$ff
        each
$$try:  ldax    (hl+voice_age)
        lta     a,b
        jr      $$later
        mov     b,a
        dmov    ea,hl
$$later:
        next    $$try
        dmov    hl,ea
        ret

note_off:
        each
-       ldax    (hl+voice_note)
        eqaw    first_data
        jr      +
        ldax    (hl)
        eqi     a,VOICE_HELD
        jr      +
        eqiw    pedal,0
        mvi     a,VOICE_SUSTAINED
        mvi     a,VOICE_FREE            ; overlaid unless the one before is skipped
        stax    (hl)
+       next    -
        ret

control:
        eqiw    first_data,64
        ret
        mov     a,e
        ani     a,bit_(6)
        staw    pedal
        sk      z
        ret
        each
/       ldax    (hl)
        nei     a,VOICE_SUSTAINED
        mvix    hl,VOICE_FREE
        next    -
        ret

program_change:
        mov     a,e
        staw    program
        ret

; ---- The display, whose character set is not ASCII

lcd_codes macro
        charset ' ',0
        charset '0','9',1
        charset 'A','G',11
        charset '#',18
        charset '-',19
        charset '*',20
        charset 'P',21
        endm
        lcd_codes

show:
        lxi     de,lcd
        mvi     c,LCD_WIDTH-1
        mvi     a,' '
        syscall fill
        lxi     de,lcd
        mvi     a,'P'
        syscall put_char
        ldaw    program
        syscall put_number
        each
.voice:
        inx     de
        push    hl
        push    bc
        call    show_voice
        pop     bc
        pop     hl
        next    .voice
        jmp     lcd_to_serial

show_voice:
        ldax    (hl+voice_state)
        eqi     a,VOICE_FREE
        jr      .sounds
        lxi     hl,.silence
        syscall put_text
        ret
.sounds:
        push    va
        ldax    (hl+voice_note)
        mov     eal,a
        mvi     a,0
        mov     eah,a
        mvi     b,12
        div     b
        mov     a,b
        add     a,a
        lxi     hl,note_names
        push    ea
        ldeax   (hl+a)
        steax   (de++)
        pop     ea
        mov     a,eal
        adi     a,'0'-1
        syscall put_char
        pop     va
        eqi     a,VOICE_HELD
        mvi     a,'*'
        mvi     a,'-'
        syscall put_char
        ret
.silence:
        db      "----"+$80

note_names:
        db      "C C#D D#E F F#G G#A A#B "

; Writes A, below 100, as two digits at DE.
put_number:
        mvi     b,'0'
-       suinb   a,10
        jr      +
        inr     b
        jr      -
+       adi     a,'0'+10
        push    va
        mov     a,b
        stax    (de+)
        pop     va
put_char:
        stax    (de+)
        ret
        charset

; Copies the text at HL, whose last character has bit 7 set, to DE.
put_text:
        ldax    (hl)
        ani     a,~$80
        stax    (de+)
        ldax    (hl+)
        oni     a,$80
        jr      put_text
        ret

; Fills C+1 bytes at DE with A.
fill:
        stax    (de+)
        dcr     c
        jr      fill
        ret

lcd_to_serial:
        lxi     de,lcd
        mvi     c,LCD_WIDTH-2
-       ldax    (de+)
        lxi     hl,glyphs
        ldax    (hl+a)
        calf    serial_put
        dcr     c
        jr      -
        mvi     a,'\n'
        calf    serial_put
        ret

        align   256,$ff
glyphs: binclude "glyphs.txt",0,22
        assert  lo(glyphs) = 0

; ---- What CALF reaches

        org     $800
serial_start:
        mvi     a,SML_8N1
        mov     sml,a
        mvi     a,bit_(0)
        mov     mcc,a
        mvi     smh,SMH_TXE|2
        ret

serial_put:
        skit    fst
        jr      serial_put
        mov     txb,a
        ret

; ---- The stream

C4      equ     60
song:
        db      $c0,17
        db      $90,C4,100,C4+4,100,C4+7,100    ; running status
        db      $b0,64,127
        db      $80,C4+4,0
        db      $90,C4+13,90,C4+22,90           ; the second takes the oldest voice
        db      $b0,64,0
        db      $90,C4+7,0
        db      $ff

        end     reset
