package ::demo;

class Part {}
class Leg : Part {}
func twice(x) { return 2 * x; }

show(typeOf(Int) == Type, typeOf(Type) == Type, Leg instanceof Type);       //> 1 | 1 | 1
show(Leg.getName(), Leg.getFullName(), Int.getFullName());  //> @Leg | ::demo::Leg | ::cobra::lang::Int
show(Leg.subClassOf(Part), Leg.subClassOf(Leg), Part.subClassOf(Leg));      //> 1 | 1 | 0
show(Leg.subClassOf(Object), Int.subClassOf(Object));       //> 1 | 1
Leg.subClassOf(1);                              //! Exception: expected a Type

var types = [Leg, String], function = twice;
show(types[0]() instanceof Leg, types[1](4));   //> 1 | 4
show(typeOf(twice) == Func, typeOf(sqrt) == CFunc, function(4), function == twice);    //> 1 | 1 | 8 | 1
show(::cobra::lang::typeOf(@a) == ::cobra::lang::Symbol);   //> 1
Func();                                         //! Exception: only a definition
