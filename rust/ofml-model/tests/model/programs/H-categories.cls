func interfaces(pObj) {
    var tCat, tAll = "";
    foreach (tCat; [@IF_MObject, @IF_Base, @IF_Material, @IF_Property, @IF_Complex, @IF_Article]) {
        tAll += String(pObj.isCat(tCat));
    }
    return tAll;
}
var t = OiPlanning(NULL, @t), door = cube(t, @door, [0, 0, 0]);
say(interfaces(t), interfaces(OiPart(t, @a)), interfaces(OiOdbPlElement(t, @b)));   //> 111110 | 111111 | 111111
say(interfaces(door), interfaces(OiUtility(t, @c)), interfaces(OiProgInfo(t, @d, @id)));    //> 111000 | 100000 | 100100
door.setMatCat(@FRONT); say(door.isCat(@FRONT), door.isCat(@KORPUS));               //> 1 | 0
