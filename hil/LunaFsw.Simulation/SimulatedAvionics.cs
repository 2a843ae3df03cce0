using System.Device.Gpio;
using LunaFsw.Avionics;
using LunaFsw.Avionics.Slow;
using LunaFsw.Devices;
using LunaFsw.Devices.Scanners;
using LunaFsw.Flight;
using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Plant;

namespace LunaFsw.Simulation;

/// <summary>The flight computer with its real drivers, plugged into the plant's connectors and powered up.</summary>
internal sealed class SimulatedAvionics : IDisposable
{
    private readonly GpioController _gpio;
    private readonly ValveDriver _valves;
    private readonly Led? _led;
    private readonly World _world;
    private readonly SteppedWorkers _workers = new();

    public SimulatedAvionics(Mission mission, FlightPlan plan, World world, ITaskTimer? timer, IFrameRecorder? recorder = null)
    {
        var vehicle = mission.Vehicle;
        _gpio = new(world.Gpio);
        _valves = new(_gpio, NumberedValves.Of(vehicle));
        _led = vehicle.Camera is null ? null : new(_gpio, world.LedLine);
        _world = world;
        Sensors = new(
            new MountedImu(world.I2cImuBus is { } i2c ? new Mpu6050(i2c) : new Icm42688(world.ImuBus), vehicle.Imu.Axes),
            new Tf03(world.AltimeterPort),
            new TankGauge(world.TankGaugeBus, vehicle.Feed.GaugeFullScaleBar),
            new PowerMonitor(world.PowerMonitorBus),
            _workers,
            vehicle.Scanner is { } scanner && world.ScannerPort is { } port ? new Scanner(scanner.Model, port) : null);
        Computer = new(mission, plan);
        Loop = new(Computer, Sensors, _valves, timer, recorder, _led);
    }

    public FlightComputer Computer { get; }

    public FlightLoop Loop { get; }

    public SensorSuite Sensors { get; }

    /// <summary>Stands in for the workers' threads. Call it every step.</summary>
    public void ServeWorkers() => _workers.Serve(Sensors.Workers, _world.TimeUs);

    public void Dispose()
    {
        _valves.Dispose();
        _led?.Dispose();
        _gpio.Dispose();
    }
}
