using System.Device.Gpio;
using LunaFsw.Avionics;
using LunaFsw.Devices;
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
    private readonly World _world;
    private long _workersDueUs;

    public SimulatedAvionics(Mission mission, FlightPlan plan, World world, ITaskTimer? timer, IFrameRecorder? recorder = null)
    {
        var vehicle = mission.Vehicle;
        _gpio = new(world.Gpio);
        _valves = new(_gpio, [.. Enumerable.Range(0, vehicle.ValveCount).Select(LineOf)]);
        _world = world;
        Sensors = new(
            new Icm42688(world.ImuBus),
            new Tf03(world.AltimeterPort),
            new TankGauge(world.TankGaugeBus, vehicle.Feed.GaugeFullScaleBar),
            new PowerMonitor(world.PowerMonitorBus),
            new PlantClock(world));
        Computer = new(mission, plan);
        Loop = new(Computer, Sensors, _valves, timer, recorder);

        ValveLine LineOf(int valve) =>
            new(valve, (long)(vehicle.TimingOf(valve).MinOnMs * 1000), (long)(vehicle.TimingOf(valve).MinOffMs * 1000));
    }

    public FlightComputer Computer { get; }

    public FlightLoop Loop { get; }

    public SensorSuite Sensors { get; }

    /// <summary>Stands in for the workers' threads. Call it every step.</summary>
    public void ServeWorkers()
    {
        if (_world.TimeUs < _workersDueUs)
        {
            return;
        }

        _workersDueUs = long.MaxValue;
        for (var i = 0; i < Sensors.Workers.Count; i++)
        {
            _workersDueUs = Math.Min(_workersDueUs, _world.TimeUs + (long)Sensors.Workers[i].Serve().TotalMicroseconds);
        }
    }

    public void Dispose()
    {
        _valves.Dispose();
        _gpio.Dispose();
    }

    private sealed class PlantClock(World world) : TimeProvider
    {
        public override long TimestampFrequency => 1_000_000;

        public override long GetTimestamp() => world.TimeUs;
    }
}
