using System.Net;
using LunaFsw.Missions.Text;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Missions.Benches;

/// <summary>A bench file: where each valve and sensor is. Its paths are already joined to the file's folder.</summary>
internal sealed record Bench
{
    public required string FileName { get; init; }

    public required string MissionPath { get; init; }

    public required string? CalibrationPath { get; init; }

    public required string LogDir { get; init; }

    public required BenchLines Lines { get; init; }

    public required BenchImu Imu { get; init; }

    public required BenchAltimeter Altimeter { get; init; }

    public required BenchGauge TankGauge { get; init; }

    public required BenchGauge PowerMonitor { get; init; }

    public required IPEndPoint RigAddress { get; init; }

    public required LinkSettings Link { get; init; }

    public required RealtimeSettings Realtime { get; init; }

    public required string? WatchdogDevice { get; init; }

    public bool UsesRig =>
        Lines.Valves.Any(valve => valve.OnRig)
        || new[] { Imu.Source, Altimeter.Source, TankGauge.Source, PowerMonitor.Source }.Contains(SensorSource.Rig);

    /// <returns>The valves in the vehicle's order.</returns>
    /// <exception cref="InputException">The file names a valve that the vehicle lacks, or leaves one out.</exception>
    public IReadOnlyList<BenchValve> ValvesOf(Vehicle vehicle)
    {
        if (Lines.Valves.FirstOrDefault(valve => vehicle.IndexOfValve(valve.Name) < 0) is { } stranger)
        {
            throw new InputException(stranger.Place, "the vehicle has no such valve; "
                + (Spelling.Nearest(stranger.Name, vehicle.ValveNames) is { } nearest
                    ? $"did you mean {nearest}?"
                    : $"its valves are {string.Join(", ", vehicle.ValveNames)}"));
        }

        return [.. vehicle.ValveNames.Select(name => Lines.Valves.FirstOrDefault(valve => valve.Name == name) ?? throw new InputException(
            new(FileName, 0, $"valves.{name}"), $"missing; every valve of the vehicle needs a table with a line, rig = true, or both"))];
    }
}

/// <summary>All that is on the GPIO chip, and all that making the bench safe needs.</summary>
/// <param name="Chip">A label or a path; null for the header of a Raspberry Pi 4 or 5.</param>
internal sealed record BenchLines(string? Chip, IReadOnlyList<BenchValve> Valves, int? HeartbeatLine, ArmingSwitch? ArmingSwitch)
{
    public bool UsesChip => HeartbeatLine is not null || ArmingSwitch is not null || Valves.Any(valve => valve.Line is not null);
}

internal sealed record BenchValve(string Name, int? Line, bool ActiveLow, bool OnRig, InputPlace Place);

/// <param name="ActiveLow">The line is low when the switch allows firing.</param>
internal sealed record ArmingSwitch(int Line, bool ActiveLow);

internal enum SensorSource
{
    Absent,
    Rig,
    Spi,
    I2c,
    Serial,
}

internal enum ImuModel
{
    Icm42688,
    Mpu6050,
}

internal sealed record BenchImu(SensorSource Source, ImuModel Model, int Bus, int ChipSelect, int Address);

internal sealed record BenchAltimeter(SensorSource Source, string Device);

internal sealed record BenchGauge(SensorSource Source, int Bus, int Address);

/// <param name="Priority">Of SCHED_FIFO; 0 asks for no real-time set-up at all.</param>
/// <param name="Core">Null for the last one that the process may use.</param>
internal sealed record RealtimeSettings(int Priority = 80, int? Core = null);
