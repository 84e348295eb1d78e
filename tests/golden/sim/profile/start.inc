        JMP     main
