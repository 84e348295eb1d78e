# The check of make lint refuses a name that two files give to a type, in each way of writing one.
cat >a.h <<'END'
typedef struct {
    int x;
} Frame;
typedef enum { ONE, TWO } Kind; // a remark; and more
typedef struct Chip Chip;
typedef VEC(int) Numbers;
struct Unit {
END
cat >b.c <<'END'
typedef VEC(Kind) Frame;
typedef struct {
    int y;
} Kind;
struct Chip {
typedef enum { THREE } Unit;
END
fails 1 awk -f "$TOP/tests/scripts/type_names.awk" a.h b.c
