using LunaFsw.Devices;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Vehicles;
using LunaFsw.RigLink;

namespace LunaFsw.Onboard.Wiring;

/// <summary>Which of the program's drivers a bench file means. Each throws <see cref="InputException"/> if there is none.</summary>
internal static class BenchChips
{
    public static ImuChip ImuOf(this SensorDrivers drivers, BenchImu imu)
    {
        var (source, stated) = (imu.Source, imu.StatedModel);
        var wired = drivers.All<ImuChip>()
            .Where(chip => source == SensorSource.Rig ? RigChips.Imu.Is(chip.Model) : source == SensorSource.Absent || source == chip.Bus)
            .ToList();
        var named = stated is null ? wired[0] : drivers.Find<ImuChip>(stated, takesAliases: true);
        return wired.Contains(named)
            ? named
            : throw stated!.Refusal($"does not go with source \"{source}\"".ToLowerInvariant(), wired.Select(chip => chip.Model));
    }

    public static SerialAltimeter AltimeterOf(this SensorDrivers drivers, Bench bench) => bench.Altimeter.StatedModel is { } stated
        ? drivers.Find<SerialAltimeter>(stated, takesAliases: true)
        : drivers.All<SerialAltimeter>().First();

    /// <summary>The bench fits the vehicle, and every chip that either names has a driver.</summary>
    public static void RequireFit(this SensorDrivers drivers, Bench bench, Vehicle vehicle)
    {
        bench.RequireFit(vehicle);
        foreach (var (imu, spec) in bench.ImusOf(vehicle).Zip(vehicle.Imus))
        {
            RequireStated(imu.Key, imu.Source, imu.StatedModel, drivers.ImuOf(imu), drivers.Find<ImuChip>(spec.Model));
        }

        RequireStated(
            "altimeter", bench.Altimeter.Source, bench.Altimeter.StatedModel, drivers.AltimeterOf(bench),
            drivers.Find<SerialAltimeter>(vehicle.Altimeter.Model));

        // The vehicle's own chip must not be read with another's driver because a key was forgotten.
        void RequireStated(string table, SensorSource source, ModelName? stated, Chip assumed, Chip vehicles)
        {
            if (stated is null && source == vehicles.Bus && assumed != vehicles)
            {
                throw new InputException(
                    new(bench.FileName, 0, $"{table}.model"),
                    $"missing; expected \"{vehicles.Model}\", as the vehicle has, or the model that is on the bench");
            }
        }
    }
}
