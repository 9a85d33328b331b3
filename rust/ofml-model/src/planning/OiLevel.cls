// The planning environment (chapter 10): a storey, its walls and their sides.

package ::ofml::oi;
import ::ofml::core::*;

// A point that lies a distance along an object's x axis, in its father's frame.
private func along(pObj, pDistance) {
    var tAt = pObj.getPosition(), tAngle = pObj.getRotation(@PY);
    return [tAt[0] + pDistance * cos(tAngle), tAt[1], tAt[2] - pDistance * sin(tAngle)];
}

// One side of a wall. It faces +z, and runs along x.
public class OiWallSide : OiPart {
    public func getWallParams() {
        var tAngle = getFather().getWallParams()[1] + getRotation(@PY);
        return [getFather().getWidth(), tAngle, getWorldPosition()];
    }
}

// Its front lies in the plane z = 0, and its body behind that.
public class OiWall : OiPlElement {
    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        OiBlock(self, @body, [1.0, 1.0, 1.0]);
        OiWallSide(self, @front);
        OiWallSide(self, @back).rotate(@PY, sPi);
        resize(4.0, pFa instanceof OiLevel ? pFa.nextHeight() : 2.6, 0.12);
    }

    public func setWidth(pWidth) { resize(pWidth, getHeight(), getDepth()); }
    public func setHeight(pHeight) { resize(getWidth(), pHeight, getDepth()); }
    public func setDepth(pDepth) { resize(getWidth(), getHeight(), pDepth); }
    public func getWallParams() { return [getWidth(), getRotation(@PY), getWorldPosition()]; }

    private func resize(pWidth, pHeight, pDepth) {
        self.body.setDimensions([pWidth, pHeight, pDepth]);
        self.body.setPosition([0.0, 0.0, -pDepth]);
        self.back.setPosition([pWidth, 0.0, -pDepth]);
        OiPlElement::setWidth(pWidth);
        OiPlElement::setHeight(pHeight);
        OiPlElement::setDepth(pDepth);
    }
}

public class OiLevel : OiComplex {
    private var mDefaultHeight = 2.6, mWall, mMode = 0;

    public func setDefaultHeight(pHeight) { mDefaultHeight = pHeight; }
    public func setPlanningWall(pWall) { return mWall = pWall; }
    public func setPlanningMode(pMode) { mMode = pMode; }
    public func getPlanningMode() { return mMode; }

    public func getPlanningWall() {
        var tWalls = walls();
        return mWall != NULL || tWalls.empty() ? mWall : tWalls[tWalls.size() - 1];
    }

    public func getHeight() {
        var tWall, tHeight;
        foreach (tWall; walls()) if (tHeight == NULL || tWall.getHeight() > tHeight) tHeight = tWall.getHeight();
        return tHeight == NULL ? mDefaultHeight : tHeight;
    }

    // The height of a wall that is being made.
    public func nextHeight() {
        var tWall = wallOf(getPlanningWall());
        return tWall == NULL ? mDefaultHeight : tWall.getHeight();
    }

    public func checkAdd(pType, pObj, pPos, pParams) {
        var tBefore = wallOf(pObj == NULL ? getPlanningWall() : pObj);
        if (!derivesFrom(pType, OiWall) || (pObj != NULL && tBefore == NULL)) return NULL;
        var i;
        for (i = 0; pParams != NULL && i < pParams.size(); i += 2) if (pParams[i] <= 0) return NULL;
        return tBefore == NULL ? [0.0, 0.0, 0.0] : along(tBefore, tBefore.getWidth());
    }

    // The parameters are the width, the angle to the wall before and the thickness.
    public func addPart(pType, pParams) {
        var tBefore = wallOf(getPlanningWall()), tPosition = checkAdd(pType, NULL, NULL, pParams);
        var tWall = tPosition == NULL ? NULL : add(pType), tCount = pParams == NULL ? 0 : pParams.size();
        if (tWall == NULL) return NULL;
        if (tCount > 0) tWall.setWidth(pParams[0]);
        if (tCount > 2) tWall.setDepth(pParams[2]);
        tWall.disableCD();
        if (tBefore != NULL) tWall.rotate(@PY, tBefore.getRotation(@PY) + (tCount > 1 ? pParams[1] : -sPi2));
        tWall.enableCD();
        return tWall.setPosition(tPosition);
    }

    public func objInLevel(pObj) {
        var i, tOwn = getWorldGeoBounds(), tOther = pObj.getWorldGeoBounds();
        for (i = 0; i < 3; i++) {
            if (tOther[0][i] < tOwn[0][i] - eps || tOther[1][i] > tOwn[1][i] + eps) return 0;
        }
        return 1;
    }

    private func wallOf(pObj) {
        if (pObj instanceof OiWallSide) pObj = pObj.getFather();
        return pObj instanceof OiWall ? pObj : NULL;
    }

    private func walls() {
        var tChild, tWalls = [];
        foreach (tChild; getElements()) if (tChild instanceof OiWall) tWalls.pushBack(tChild);
        return tWalls;
    }
}
