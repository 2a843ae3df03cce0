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

    public SimulatedAvionics(Mission mission, FlightPlan plan, World world, ITaskTimer? timer)
    {
        var vehicle = mission.Vehicle;
        _gpio = new(world.Gpio);
        _valves = new(_gpio, [.. Enumerable.Range(0, vehicle.ValveCount).Select(LineOf)]);
        var imu = new Icm42688(world.ImuBus);
        imu.BringUp(Wait);
        Computer = new(mission, plan);
        Loop = new(Computer, imu, new Tf03(world.AltimeterPort), _valves, timer);

        ValveLine LineOf(int valve) =>
            new(valve, (long)(vehicle.TimingOf(valve).MinOnMs * 1000), (long)(vehicle.TimingOf(valve).MinOffMs * 1000));

        void Wait(TimeSpan span)
        {
            for (var untilUs = world.TimeUs + span.TotalMicroseconds; world.TimeUs < untilUs;)
            {
                world.Step();
            }
        }
    }

    public FlightComputer Computer { get; }

    public FlightLoop Loop { get; }

    public void Dispose()
    {
        _valves.Dispose();
        _gpio.Dispose();
    }
}
