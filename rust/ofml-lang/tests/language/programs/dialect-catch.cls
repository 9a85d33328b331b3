// `catch (&e: Error)`, as classes in use write it.
func half(n) { return 10 / n; }
try { half(0); } catch (&e: Error) { show(e.what, e.where.find(".cls:2") > 0, e instanceof Error); }   //> division by zero | 1 | 1
try { nowhere(); } catch (e: ::cobra::lang::Error) { show(e.what); }    //> `nowhere` is not defined
try { [1][3]; } catch (Error &e) { show(e.what.size() > 0); }           //> 1

// The first clause that fits decides whether it is an `Error` or its message.
try { half(0); } catch (&e: Hash) { show(@hash); } catch (&e: String) { show(e); } catch (&e: Error) { show(@late); }  //> division by zero
try { try { throw "own"; } catch (&e: Error) { show(@error); } } catch (&e: String) { show(e); }   //> own

// It can be thrown again, made, and derived from.
try { try { half(0); } catch (&e: Error) { throw e; } } catch (&again: Error) { show(again.what); }     //> division by zero
class TooWide : Error {}
try { half(0); } catch (&e: TooWide) { show(@wide); } catch (&e: Error) { show(@other); }           //> @other
try { throw TooWide("2.4 m"); } catch (&e: Error) { show(e.what, e.where.find(".cls:15") > 0); }    //> 2.4 m | 1
throw Error("no such leg");                                             //! Exception: no such leg
try { half(0); } catch (&e Error) {}                                    //! Translation: expected `:`
