package ::shop;
import ::other::Stool;                          //> other::Stool loaded
import ::other::*;
import ::shop::parts::*;
import ::*;
import ::loop::Stool;                           //! Translation: already imported
import ::shop::Desk;                            //! Translation: into its own package
import ::other::Missing;                        //! Undefined: not defined
import ::other::internal;                       //! Translation: not accessible
import other::Stool;                            //! Translation: starts with `::`

// A module is loaded by the first use of its name, and only once.
show(@before);                                  //> @before
show(Desk().legs(), Desk::made, ::shop::Desk::made);        //> shop::Desk loaded | 4 | 1 | 1
show(parts::Leg.getFullName(), parts::Leg::height);         //> ::shop::parts::Leg | 0.72
show(Stool.getFullName(), fromRoot());          //> ::other::Stool | root

// Names that have no module of their own, in this package and in an imported one.
show(inPackage(), millimetres(0.5));            //> in package | 500
hidden();                                       //! Undefined: not defined
::shop::hidden();                               //! Undefined: not defined
internal();                                     //! Undefined: not defined
::other::internal();                            //! Translation: not accessible

// An explicit import or a definition hides implicit imports; two of those hide each other.
private func shared() { return "own"; }
show(shared(), ::shop::shared(), ::other::shared());        //> own | own | other
Knob;                                           //! Translation: more than one package
show(::other::Knob != parts::Knob);             //> 1
var Stool;                                      //! Translation: already defined

final var limit = 3;
final class Last {}
limit = 4;                                      //! Translation: is final
limit++;                                        //! Translation: is final
{ final var local = 1; local = 2; }             //! Translation: is final
shared = 1;                                     //! Translation: is final
Last = 1;                                       //! Translation: is final
class Further : Last {}                         //! Translation: is final
final func sealed() {}                          //! Translation: cannot be applied
protected var guarded;                          //! Translation: only allowed in a class

// 3.1.2: modules may refer to each other, but not through their super-classes.
show(::loop::Ping::count(5));                   //> 5
::loop::Hen();                                  //! Translation: derives from itself

// A module that cannot be loaded is an exception, and spoils nothing beside it.
try { ::broken::Typo(); } catch (Object error) { show(@caught); }      //> @caught
show(::broken::sound());                        //> 1
try { ::broken::Failing(); } ::broken::Failing();           //! Exception: cannot start
::vendor::Chair();                              //! Undefined: `xOiChair` is not defined
