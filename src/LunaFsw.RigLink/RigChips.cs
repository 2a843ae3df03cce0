using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.RigLink;

/// <summary>The chips whose bytes the rig protocol carries, whichever the vehicle file names.</summary>
internal static class RigChips
{
    public static ModelName Imu { get; } = new("icm-42688-p");

    public static ModelName Altimeter { get; } = new("tf03");

    public static Vehicle FittedTo(Vehicle vehicle) => vehicle with
    {
        Imu = vehicle.Imu with { Model = Imu },
        Imu2 = vehicle.Imu2 is { } second ? second with { Model = Imu } : null,
        Altimeter = vehicle.Altimeter with { Model = Altimeter },
    };
}
