using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Flight;

/// <summary>What the payload gives: the camera's command, and what it needs of the vehicle.</summary>
internal struct PayloadRequest
{
    public CameraCommand Camera;

    /// <summary>The attitude to hold, apart from the lean that guidance wants.</summary>
    public Quat Upright;

    /// <summary>Of this leg's. It is not done until all are taken and the last is exposed.</summary>
    public int Taken;
    public bool IsExposing;
}
