namespace LunaFsw.Signals;

/// <summary>The numbers are stored in flight logs: add to the list, and never renumber.</summary>
internal enum ArmingCheck : byte
{
    Plan = 1,
    ImuAlive = 2,
    AltimeterAlive = 3,
}
