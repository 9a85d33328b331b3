class Desk : OiPart {
    func getMatCategories() { return @(@TOP, @BASE); }
    func getCMaterials(pCat) { return pCat == @TOP ? @(@OAK, @ASH) : NULL; }
    func getMatName(pMat) { return pMat == @OAK ? "light oak" : NULL; }
}
var desk = Desk(NULL, @desk), group = OiPart(desk, @group);
var top = cube(group, @top, [0, 0, 0]), knob = cube(group, @knob, [0, 0, 0]);
top.setMatCat(@TOP);
say(knob.getMatCategories(), top.getAllMatCats(), group.getMatCategories());    //> [@ANY] | [@TOP] | NULL
say(desk.isMatCat(@BASE), top.isMatCat(@BASE), group.isMatCat(@BASE));          //> 1 | 0 | 1
say(top.getCMaterials(@TOP), top.getCMaterials(@BASE));             //> [@OAK, @ASH] | NULL

say(desk.setCMaterial(@TOP, @OAK), desk.setCMaterial(@FRONT, @OAK));    //> 1 | 0
say(top.getCMaterial(@TOP), top.getCMaterial(@BASE), knob.getCMaterial(@ANY));  //> @OAK | NULL | NULL
say(top.getMatName(@OAK), top.getMatName(@ASH));                    //> light oak | NULL

// @ANY asks for no category.
say(desk.setCMaterial(@ANY, @ASH), top.getCMaterial(@TOP), knob.getCMaterial(@ANY));    //> 1 | @ASH | @ASH
