class Box : OiPart {
    rule CREATE_ELEMENT(pType) { say(pType.getName()); return pType == OiSphere ? -1 : 0; }
    rule NEW_ELEMENT(pChild) { say(pChild); return pChild.isA(OiCylinder) ? -1 : 0; }
    rule REMOVE_ELEMENT(pChild) { say(@remove); return pChild.isA(OiBlock) ? -1 : 0; }
}
class Crate : Box { rule CREATE_ELEMENT(pType) { say(@crate); return 0; } }
class Glued : OiPart { func removeValid() { return 0; } }

// The super-class's rules come first, and a veto ends the list.
var c = Crate(NULL, @c);
c.add(OiBlock, [1, 1, 1]);                                          //> @OiBlock | @crate | @c.e1
say(c.add(OiSphere, 1));                                            //> @OiSphere | NULL

// NEW_ELEMENT cannot prevent the instance, only that it becomes an element.
c.add(OiCylinder, 1, 1);                                            //> @OiCylinder | @crate | @c.e2
say(c.getChildren(), c.getElements());                              //> [@c.e1, @c.e2] | [@c.e1]

say(c.remove(c.e1).getElements());                                  //> @remove | [@c.e1]
say(c.remove(c.e2).getChildren());                                  //> [@c.e1]

// OiPart's own rule has refused before that of Box is asked.
c.add(Glued);                                                       //> @Glued | @crate | @c.e2
say(c.remove(c.e2).getElements());                                  //> [@c.e1, @c.e2]
