using LunaFsw.Devices;
using LunaFsw.Flight;
using LunaFsw.Flight.Executive;
using LunaFsw.Signals;

namespace LunaFsw.Avionics;

/// <summary>One minor frame on any host: read the drivers, step the flight core, write the valves.</summary>
internal sealed class FlightLoop(FlightComputer computer, Icm42688 imu, Tf03 altimeter, ValveDriver valves, ITaskTimer? timer)
{
    /// <param name="timeUs">The frame's scheduled start, by the host's clock.</param>
    public void RunFrame(long timeUs, FlightCommand command)
    {
        var frame = new SensorFrame(timeUs, imu.Read(), altimeter.Read(), command);
        valves.Apply(computer.Step(frame, timer), timeUs);
    }
}
