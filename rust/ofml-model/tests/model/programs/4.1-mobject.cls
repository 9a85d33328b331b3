class Shelf : OiPart {
    func isCat(pCat) { return pCat == @TOP_ELEM || OiPart::isCat(pCat); }
}
class Lazy : OiPart { func initialize(pFa, pNa) {} }
class Faulty : OiPart { func initialize(pFa, pNa) { OiPart::initialize(pFa, pNa); throw "no"; } }

var t = OiPlanning(NULL, @t), shelf = Shelf(t, @shelf), board = cube(shelf, @board, [0, 0, 0]);
say(shelf.getType() == Shelf, shelf.getClass());                    //> 1 | Shelf
say(shelf.isA(Shelf), shelf.isA(OiPart), shelf.isA(OiBlock));       //> 1 | 1 | 0
say(shelf.isCat(@TOP_ELEM), shelf.isCat(@WALL_ELEM));               //> 1 | 0

say(board.getName(), board.getFather(), board.getRoot());           //> t.shelf.board | @t.shelf | @t
say(t.getFather(), t.getRoot(), t.shelf.board == board);            //> NULL | @t | 1

// Every element is a child, but not every child an element.
say(shelf.add(OiSphere, 0.5), shelf.add(OiPart));                   //> @t.shelf.e1 | @t.shelf.e2
say(shelf.getElements());                                           //> [@t.shelf.e1, @t.shelf.e2]
say(shelf.getChildren().size(), board.getChildren());               //> 3 | []
say(shelf.remove(shelf.e1) == shelf, shelf.getElements());          //> 1 | [@t.shelf.e2]
try { shelf.add(Faulty); } catch (String why) { say(why, shelf.getChildren().size()); } //> no | 2

t.remove(board);                                                    //! not a child
OiPart(t, @shelf);                                                  //! already an object `shelf`
OiPart(NULL, @t);                                                   //! already an object `t`
OiPart(t, Symbol("a.b"));                                           //! name
shelf.initialize(board, @again);                                    //! already initialized
t.add(Lazy);                                                        //! not initialized

// Children go with their father.
t.remove(shelf);
say(oiExists("t.shelf"), oiExists("t.shelf.board"), oiExists("t")); //> 0 | 0 | 1
board.getName();                                                    //! has been removed
OiPart(shelf, @late);                                               //! has been removed
