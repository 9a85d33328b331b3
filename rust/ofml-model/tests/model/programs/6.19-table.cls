func field(pName, pType, pValue, pFormat) { return [pName, 0, 1, pType, pValue, pFormat]; }
func values(pEntries) {
    var tEntry, tField, tAll = [];
    foreach (tEntry; pEntries) {
        tAll.pushBack([]);
        foreach (tField; tEntry[1]) tAll.back().pushBack(tField[4]);
    }
    return tAll;
}
var id = "FTXT acme/office/1 prices.txt";
var columns = @(field("code", @s, "", "2"), field("size", @i, 0, "3"), field("price", @f, 0.0, "5.2"), field("text", @s, "", "20"));
func code(pCode) { return [id, @(field("code", @s, pCode, "2"))]; }

oiTable(@readTE, @(code("A1")));                                    //! is not open
oiTable(@openTbl, @([id, columns]));
say(values(oiTable(@readTE, @(code("A1")))));                       //> [["A1", 0, 125.5, "oak"]]
say(values(oiTable(@readTbl, @(code("A2")))));                      //> [["A2", 0, 99, "ash wood"], ["A2", 1, 99.99, ""]]
say(oiTable(@readTE, @(code("A2"), code("A3"), code("A1"))).size());    //> 3
say(oiTable(@readTE, @([id, @(field("size", @i, 1, "3"))]))[0][1][2]);  //> ["price", 0, 1, @f, 99.99, "5.2"]
say(values(oiTable(@readTE, @(code("A4"), code("")))));             //> [["A4", 2, 1.25, ""]]
oiTable(@readTE, @(code("A5")));                                    //! line 6 of the table has `n/a`
oiTable(@readTE, @([id, @(field("weight", @i, 1, "3"))]));          //! no field `weight`
oiTable(@closeTbl, @(id)); oiTable(@readTE, @(code("A1")));         //! is not open

// Only the catalogue's packages can be read.
oiTable(@openTbl, @(["FTXT ../../.. outside.txt", columns]));       //! has no table
oiTable(@openTbl, @(["SQL here prices.txt", columns]));             //! not of the form
