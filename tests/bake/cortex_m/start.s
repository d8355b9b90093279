@ Calls main, and gives its result to the emulator as the exit status. A fault gives 255.
    .syntax unified
    .thumb

    .equ SYS_EXIT_EXTENDED, 0x20
    .equ APPLICATION_EXIT, 0x20026

    .section .vectors, "a"
    .word stack_top, start, fault, fault

    .text
    .global start
    .thumb_func
start:
    bl main
    b finish

    .thumb_func
fault:
    movs r0, #255
finish:
    mov r1, r0
    ldr r0, =APPLICATION_EXIT
    push {r0, r1}
    mov r1, sp
    movs r0, #SYS_EXIT_EXTENDED
    bkpt 0xAB
