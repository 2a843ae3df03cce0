using LunaFsw.Avionics.Slow;
using LunaFsw.Devices;
using LunaFsw.Devices.Scanners;
using LunaFsw.Signals;

namespace LunaFsw.Avionics;

/// <summary>Every sensor. The control thread calls <see cref="Read"/>; the host serves each of <see cref="Workers"/> elsewhere.</summary>
internal sealed class SensorSuite
{
    private readonly SharedImu? _sharedImu;
    private readonly PolledImu? _polledImu;
    private readonly Tf03? _altimeter;
    private readonly PolledTank? _tank;
    private readonly PolledPower? _power;
    private readonly Scanner? _scanner;
    private readonly AbsentGauges _absent;

    /// <summary>A sensor that is null is absent.</summary>
    public SensorSuite(IImu? imu, Tf03? altimeter, TankGauge? tank, PowerMonitor? power, TimeProvider clock, Scanner? scanner = null)
    {
        _scanner = scanner;
        (_altimeter, _tank, _power) = (altimeter, tank is null ? null : new(tank), power is null ? null : new(power));
        _absent = (tank is null ? AbsentGauges.Tank : 0) | (power is null ? AbsentGauges.Power : 0);
        SlowBus imuWorker = imu is null ? new(clock)
            : imu.MayBlock ? new(clock, _polledImu = new(imu)) { PollPeriod = PolledImu.Period }
            : new(clock, _sharedImu = new(imu));

        // One for each bus, so that a hung I2C bus cannot hold up the IMU's recovery.
        Workers = [imuWorker, new(clock, [.. new ISlowDevice?[] { _tank, _power }.OfType<ISlowDevice>()])];
    }

    public IReadOnlyList<SlowBus> Workers { get; }

    /// <summary>The vehicle has a scanner, and the bench declares it absent.</summary>
    public bool IsScannerAbsent { get; init; }

    /// <summary>What the altimeter reads from, if that is a real port. It has its own thread, whatever the pace.</summary>
    public SerialWorker? AltimeterPort { get; init; }

    /// <summary>As <see cref="AltimeterPort"/>.</summary>
    public SerialWorker? ScannerPort { get; init; }

    /// <summary>Why each device that is down could not be brought up. For any thread.</summary>
    public IEnumerable<string> Problems => Workers.SelectMany(worker => worker.Problems).Concat(
        new[] { AltimeterPort?.Defect, ScannerPort?.Defect }.OfType<Exception>().Select(defect => $"A serial worker failed: {defect}"));

    /// <summary>Never blocks, and takes no lock.</summary>
    public SensorFrame Read(long timeUs, FlightCommand command, HostTrouble trouble)
    {
        if (AltimeterPort?.TakeLoss() == true)
        {
            trouble |= HostTrouble.AltimeterPortLost;
        }

        if (ScannerPort?.TakeLoss() == true)
        {
            trouble |= HostTrouble.ScannerPortLost;
            _scanner?.ForgetClock();
        }

        return Gather(timeUs, command, trouble);
    }

    private SensorFrame Gather(long timeUs, FlightCommand command, HostTrouble trouble) =>
        new(timeUs, _sharedImu?.Read(timeUs) ?? _polledImu?.Read(timeUs) ?? default, _altimeter?.Read() ?? default, command)
        {
            TankPressureBar = _tank?.PressureBar.Take() ?? default,
            BusVoltageV = _power?.VoltageV.Take() ?? default,
            BusCurrentA = _power?.CurrentA.Take() ?? default,
            Scan = _scanner?.Read(timeUs) ?? default,
            IsScannerHeard = _scanner is { IsHeard: true },
            Trouble = trouble,
            Absent = _absent | (IsScannerAbsent ? AbsentGauges.Scanner : 0),
        };
}
