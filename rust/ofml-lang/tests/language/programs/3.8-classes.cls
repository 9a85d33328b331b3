import ::other::Frame;

class Board {
    public var width = 0.8, area = width * 0.5;
    private var secret = "board";
    protected var guarded = 1;
    final var kind = @wood;
    public static var count = 10;
    static { count *= 2; show("static"); }      //> static

    func initialize(given) { show(area); width = given; count++; return @ignored; }
    func name() { return "board"; }
    func describe() { return name() + "/" + self.name() + "/" + Board::name(); }
    func reveal(other) { return [secret, self.secret, other.secret, mine()]; }
    private func mine() { return "board's"; }
    final func fixed() {}
    static func total() { return count; }
}

class Shelf : Board {
    var secret = "shelf";
    func initialize(given) { Board::initialize(given * 2); }
    func name() { return "shelf"; }
    func mine() { return "shelf's"; }
    func guard(other) { return guarded + other.guarded; }
}

class Silent : Board { func initialize() {} }

// Fields get their values before `initialize`, which calls that of the super-class only by name.
var board = Board(1.0), shelf = Shelf(1.0);     //> 0.4 | 0.4
show(board.width, shelf.width, Silent().width, Board::count, Shelf::total());   //> 1 | 2 | 0.8 | 22 | 22
show(shelf instanceof Board, board instanceof Shelf, shelf instanceof Object);  //> 1 | 0 | 1
class Plain {} Plain(1);                        //! Exception: no `initialize`
class Early : Late {} class Late {}             //! Translation: must be defined before
class Odd : board {}                            //! Translation: is not a class
class Twice { var a; func a() {} }              //! Translation: already defined
class Unfixed : Board { func fixed() {} }       //! Translation: is final

show(shelf.describe());                         //> shelf/shelf/board
show(shelf.reveal(shelf), shelf.secret, shelf.guard(shelf));    //> ["board", "board", "board", "board's"] | shelf | 2
board.width += 0.5; Board::count = 0;
show(board.width, shelf.width, Board::total()); //> 1.5 | 2 | 0
board.secret;                                   //! Exception: not accessible
board.mine();                                   //! Exception: not accessible
board.guarded = 2;                              //! Exception: not accessible
board.kind = @steel;                            //! Translation: is final
board.depth;                                    //! Exception: `Board` has no member `depth`
board.depth = 1;                                //! Exception: has no member
NULL.width;                                     //! Exception: NULL has no member
class Spy : Board { func initialize() { secret; } } Spy();      //! Undefined: not defined
self;                                           //! Translation: needs an instance
Board::name();                                  //! Translation: needs an instance
class Loose { var own; static { own; } }        //! Translation: needs an instance
var method = board.name; method();              //! Exception: needs an instance of its class

// A method held in a variable gets the caller's `self`; a function in a field gets none.
class Caller : Board {
    var function = sqrt;
    func initialize() {}
    func run() { var method = Board::name; return [method(), function(9), self.function(4)]; }
}
show(Caller().run());                           //> ["board", 3, 2]

// Across packages: what is private to the package stays open to derived classes.
class Rack : Frame {
    func sum() { return open + self.inPackage + ::other::Frame::depth(); }
    protected func depth() { return 1000; }
}
show(Rack().open, Rack().sum(), Rack().ask());  //> 1 | 111 | 1000
Rack().inPackage;                               //! Exception: not accessible
