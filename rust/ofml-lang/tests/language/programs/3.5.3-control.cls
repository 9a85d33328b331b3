var i, j, seen;

if (0) show(@no); else if (0.5) show(@second); else show(@no);     //> @second
if (1) if (0) show(@no); else show(@inner);     //> @inner

func pick(value) {
    var path = "";
    switch (value) {
        case 1: path += "1";
        case 1 + 1: path += "2"; break;
        default: path += "d";
        case 3: path += "3";
    }
    return path;
}
show(pick(1), pick(2), pick(3), pick(4));       //> 12 | 2 | 3 | d3
switch ("b") { case "a": show(@no); case "b": show(@b); }   //> @b
switch (9) { show(@no); case 1: show(@no); }
switch (1) { case @a: }                         //! Exception: cannot be applied
switch (1) { default: default: }                //! Translation: only one `default`

// `continue` starts a switch again.
i = 0;
switch (i++) { case 0: case 1: continue; default: show(i); }    //> 3

i = 0; while (i < 3) i++; show(i);              //> 3
do i++; while (0) show(i);                      //> 4
if (1) do { i++; continue; } while (i < 6); else show(@no);
show(i);                                        //> 6
for (i = 0, j = 5; i < j; i++, j--); show(i, j);            //> 3 | 2
for (;;) if (++i > 7) break; show(i);           //> 8

seen = [];
rows: for (i = 0; i < 9; i++) {
    for (j = 0; j < 9; j++) {
        if (j > i) continue rows;
        if (i == 2) break rows;
        seen.pushBack(10 * i + j);
    }
}
show(seen);                                     //> [0, 10, 11]
i = 0; same: while (i < 2) same: switch (i++) { default: break same; }
show(i);                                        //> 2
break;                                          //! Translation: needs a loop
while (1) continue nowhere;                     //! Translation: labels nothing
return;                                         //! Translation: only allowed in a function

// `foreach` asks for the size before each pass.
seen = [1, 2];
foreach (i; seen) { if (i == 2) continue; if (i == 1) seen.pushBack(3); show(i); }     //> 1 | 3
{ var local; foreach (local; @(4, 5, 6)) if (local == 5) break; show(local); }         //> 5

func nothing() { return; }
func nothingAtAll() {}
show(nothing(), nothingAtAll());                //> NULL | NULL
