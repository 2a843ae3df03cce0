namespace LunaFsw.RigLink;

internal enum RigPace : byte
{
    /// <summary>As fast as both ends can go; each waits for the other.</summary>
    Lockstep,

    /// <summary>One step for each tick of the flight computer's clock; its control thread never waits.</summary>
    RealTime,
}
