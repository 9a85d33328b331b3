class Problem { var code = 7; }
class TooWide : Problem {}
func fail(exception) { throw exception; }

try { fail(TooWide()); show(@no); }
catch (String text) { show(@no); }
catch (Problem problem) { show(problem.code); }             //> 7
catch (TooWide exact) { show(@no); }

try { 1 / 0; show(@no); } show(@caught);                    //> @caught
try { [][0]; } catch (Object any) { show(@internal); }      //> @internal
try { try { fail("inner"); } catch (Problem other) { show(@no); } } catch (String text) { show(text); }    //> inner
try { try { fail("a"); } catch (String text) { throw text + "b"; } catch (Object any) { show(@no); } }
catch (String text) { show(text); }                         //> ab

// An exception passes through a built-in that called the script.
func refuse(a, b) { throw [1]; }
try { @(1, 2).sort(refuse); } catch (Vector vector) { show(vector); }       //> [1]

// Leaving a `try` by a jump ends its protection.
func leave() { while (1) try { break; } try { return 1; } }
try { leave(); fail("later"); } catch (String text) { show(text); }         //> later

throw "the door is too wide";                   //! Exception: the door is too wide
throw TooWide();                                //! Exception: TooWide
throw 1;                                        //! Exception: expected a reference type
try { throw "on"; } catch (Problem other) {}    //! Exception: on
try {} catch (Int number) {}                    //! Translation: only reference types
try { fail("a"); } catch (String text) {} text; //! Undefined: `text` is not defined
