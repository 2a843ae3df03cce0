using System.Device.Gpio;
using LunaFsw.Avionics;
using LunaFsw.Avionics.Slow;
using LunaFsw.Devices;
using LunaFsw.Devices.Scanners;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Calibration;
using LunaFsw.Missions.Vehicles;
using LunaFsw.RigLink;

namespace LunaFsw.Onboard.Wiring;

/// <summary>A bench in use. Its valves are closed before anything else is read or opened, and first again when it is disposed of.</summary>
internal sealed class OpenBench : IDisposable
{
    private readonly Board _board;
    private readonly Stack<IDisposable> _opened = [];
    private Stream? _altimeterPort;
    private Stream? _scannerPort;

    /// <exception cref="DeviceException">The chip or a line cannot be had.</exception>
    public OpenBench(Bench bench, Board board) => (Bench, _board, Pins) = (bench, board, TakePins(bench.Lines, board));

    public Bench Bench { get; }

    public BenchPins Pins { get; }

    /// <summary>Null until <see cref="ConnectRig"/>.</summary>
    public RigClient? Rig { get; private set; }

    /// <summary>Null until a real altimeter is opened.</summary>
    public SerialWorker? AltimeterPort => _altimeterPort as SerialWorker;

    /// <summary>Null until a real serial scanner is opened.</summary>
    public SerialWorker? ScannerPort => _scannerPort as SerialWorker;

    private RigClient ConnectedRig =>
        Rig ?? throw new DeviceException("The bench file puts this sensor on the rig, and it must be a real one.");

    public static BenchPins TakePins(BenchLines lines, Board board) => new(lines.UsesChip ? board.OpenChip(lines.Chip) : null, lines);

    public RigClient ConnectRig(Mission mission, TimeSpan timeout, CancellationToken stop = default)
    {
        Rig = Keep(RigClient.Connect(Bench.RigAddress, mission, timeout, stop));

        // A real solenoid stays as it is for as long as the rig is waited for.
        if (Bench.Lines.UsesChip && Rig.Patience > TimeSpan.FromSeconds(3))
        {
            Rig.Patience = TimeSpan.FromSeconds(3);
        }

        return Rig;
    }

    /// <summary>Valve i of the driver is valve i of the vehicle. With no rig connected, only the lines are driven.</summary>
    public ValveDriver OpenValves(Vehicle vehicle)
    {
        var router = new ValveRouter(Bench.ValvesOf(vehicle), Pins, Rig is null ? null : Keep(new GpioController(Rig.Gpio)));
        return Keep(new ValveDriver(Keep(new GpioController(router)), NumberedValves.Of(vehicle), router));
    }

    /// <summary>On its line, if it has one, and on the rig, where it follows the valves. Null for a vehicle with no camera.</summary>
    public Led? OpenLed(Vehicle vehicle)
    {
        if (vehicle.Camera is null)
        {
            return null;
        }

        var led = (Bench.Lines.Led ?? new("led", null, false, false, default)) with { OnRig = true };
        var router = new ValveRouter([.. Bench.ValvesOf(vehicle), led], Pins, Rig is null ? null : Keep(new GpioController(Rig.Gpio)));
        return Keep(new Led(Keep(new GpioController(router)), vehicle.ValveCount, router));
    }

    /// <summary>Uncalibrated, and not yet brought up. Like the other sensors, null if absent.</summary>
    public IImu? OpenImu() => Bench.Imu switch
    {
        { Source: SensorSource.Spi } imu => new Icm42688(Keep(_board.OpenSpi(imu.Bus, imu.ChipSelect))),
        { Source: SensorSource.I2c } imu => new Mpu6050(Keep(_board.OpenI2c(imu.Bus, imu.Address))),
        { Source: SensorSource.Rig } => new Icm42688(ConnectedRig.ImuBus),
        _ => null,
    };

    /// <summary>A calibration belongs to the real chip, so the rig's is left as it is.</summary>
    public IImu? OpenCalibratedImu() => Bench is { Imu.Source: SensorSource.Spi or SensorSource.I2c, CalibrationPath: { } path }
        ? new CalibratedImu(OpenImu()!, CalibrationFile.Load(path, Bench.Imu.Model))
        : OpenImu();

    /// <summary>In body axes. The calibration is in the chip's, and so are a rig's samples.</summary>
    public IImu? OpenMountedImu(Vehicle vehicle) => OpenCalibratedImu() is { } chip ? new MountedImu(chip, vehicle.Imu.Axes) : null;

    public Tf03? OpenAltimeter() => Bench.Altimeter.Source switch
    {
        SensorSource.Serial => new(_altimeterPort = Keep(_board.OpenSerial(Bench.Altimeter.Device)), Bench.Altimeter.Model),
        SensorSource.Rig => new(ConnectedRig.AltimeterPort),
        _ => null,
    };

    public TankGauge? OpenTankGauge(Vehicle vehicle) => Bench.TankGauge switch
    {
        { Source: SensorSource.I2c } gauge =>
            new(Keep(_board.OpenI2c(gauge.Bus, gauge.Address)), vehicle.Feed.GaugeFullScaleBar, Bench.Transducer),
        { Source: SensorSource.Rig } => new(ConnectedRig.TankGaugeBus, vehicle.Feed.GaugeFullScaleBar),
        _ => null,
    };

    public PowerMonitor? OpenPowerMonitor() => Bench.PowerMonitor switch
    {
        { Source: SensorSource.I2c } gauge =>
            new(Keep(_board.OpenI2c(gauge.Bus, gauge.Address)), Bench.ShuntOhm ?? PowerMonitor.UsualShuntOhm),
        { Source: SensorSource.Rig } => new(ConnectedRig.PowerMonitorBus),
        _ => null,
    };

    public Scanner? OpenScanner(Vehicle vehicle) => Bench.ScannerSourceOf(vehicle) switch
    {
        SensorSource.Absent => null,
        SensorSource.Rig => new(vehicle.Scanner!.Model, ConnectedRig.ScannerPort!),
        _ => new(vehicle.Scanner!.Model, _scannerPort = Keep(_board.OpenScanner(Bench.Scanner!))),
    };

    public SensorSuite OpenSensors(Vehicle vehicle, TimeProvider clock) =>
        new(OpenMountedImu(vehicle), OpenAltimeter(), OpenTankGauge(vehicle), OpenPowerMonitor(), clock, OpenScanner(vehicle))
        {
            IsScannerAbsent = vehicle.Scanner is not null && Bench.ScannerSourceOf(vehicle) == SensorSource.Absent,
            AltimeterPort = AltimeterPort,
            ScannerPort = ScannerPort,
        };

    public void Dispose()
    {
        Pins.Dispose();
        while (_opened.TryPop(out var device))
        {
            device.Dispose();
        }
    }

    private T Keep<T>(T device)
        where T : IDisposable
    {
        _opened.Push(device);
        return device;
    }
}
