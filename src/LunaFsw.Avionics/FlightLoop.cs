using System.Runtime.CompilerServices;
using LunaFsw.Devices;
using LunaFsw.Flight;
using LunaFsw.Flight.Executive;
using LunaFsw.Signals;

namespace LunaFsw.Avionics;

/// <summary>One minor frame on any host: read the sensors, step the flight core, write the outputs. For the control thread alone.</summary>
internal sealed class FlightLoop(
    FlightComputer computer, SensorSuite sensors, ValveDriver valves, ITaskTimer? timer, IFrameRecorder? recorder = null,
    Led? led = null)
{
    private HostTrouble _trouble;

    /// <summary>In the last frame.</summary>
    public bool ValveWriteFailed => (_trouble & HostTrouble.ValveWriteFailed) != 0;

    /// <summary>The flight core hears of it in the next frame.</summary>
    public void ReportOverrun() => _trouble |= HostTrouble.Overrun;

    /// <param name="timeUs">The frame's scheduled start, by the host's clock.</param>
    public void RunFrame(long timeUs, FlightCommand command, bool isArmingSwitchOpen = false, ValveTest valveTest = default)
    {
        try
        {
            Run(sensors.Read(timeUs, command, _trouble, isArmingSwitchOpen, valveTest));
        }
        catch
        {
            // No further frame will come to end the exposure.
            led?.TryPutOut();
            throw;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(in SensorFrame frame)
    {
        _trouble = HostTrouble.None;
        var commanded = computer.Step(frame, timer);
        if (!valves.TryApply(commanded, frame.TimeUs))
        {
            // The other lines were written, and the vehicle is still flying on them.
            _trouble |= HostTrouble.ValveWriteFailed;
        }

        led?.TryApply(computer.Camera.IsLit, frame.TimeUs);
        recorder?.Record(frame, commanded, computer);
    }
}
