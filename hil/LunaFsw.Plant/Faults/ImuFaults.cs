using LunaFsw.Maths;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Plant.Faults;

/// <summary>What the faults of one moment do to one IMU.</summary>
/// <param name="Axes">How the chip really lies.</param>
/// <param name="Reading">Stuck, saturated or neither.</param>
/// <param name="GyroOffsetRadps">On each of the chip's axes.</param>
internal readonly record struct ImuFaults(ImuAxes Axes, bool IsCutOff = false, FaultKind? Reading = null, double GyroOffsetRadps = 0)
{
    public ImuFaults With(Fault fault) => fault.Kind switch
    {
        FaultKind.ImuDropout => this with { IsCutOff = true },
        FaultKind.GyroOffset => this with { GyroOffsetRadps = GyroOffsetRadps + fault.Value * Units.RadPerDeg },
        _ => this with { Reading = fault.Kind },
    };
}
