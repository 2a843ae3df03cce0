namespace LunaFsw.RigLink.Protocol;

/// <summary>What the plant's sensors are on the wire.</summary>
internal enum PlantKind : byte
{
    BusBytes,
    EngineeringUnits,
}

/// <summary>Faults that the rig asks the flight computer to act out.</summary>
[Flags]
internal enum Stalls : byte
{
    None = 0,
    Frame = 1,
    Log = 2,
}
