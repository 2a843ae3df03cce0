using System.Device.Gpio;
using LunaFsw.Avionics;
using LunaFsw.Devices;
using LunaFsw.Flight.Planning;
using LunaFsw.Missions.Faults;
using LunaFsw.Plant;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Tests.Devices;

namespace LunaFsw.Tests.Avionics;

public sealed class FlightLoopTests
{
    [Fact]
    public void Trouble_in_one_frame_is_reported_in_the_next_and_only_there()
    {
        var mission = Examples.ReferenceSortie;
        using var tape = new FrameTape();
        using var avionics = new SimulatedAvionics(mission, Planner.Plan(mission), new World(mission, 1, disperse: false), timer: null);
        using var port = new RecordingGpio();
        using var gpio = new GpioController(port);
        using var valves = new ValveDriver(gpio, [new(0, 0, 0)]);
        var loop = new FlightLoop(avionics.Computer, avionics.Sensors, valves, timer: null, tape);

        // The core wants it shut.
        valves.Apply(ValveSet.Only(0), 0);
        port.BrokenPin = 0;
        loop.RunFrame(1000, FlightCommand.None);
        port.BrokenPin = null;
        loop.RunFrame(2000, FlightCommand.None);
        loop.ReportOverrun();
        loop.RunFrame(3000, FlightCommand.None);
        loop.RunFrame(4000, FlightCommand.None);

        Assert.Equal([default, HostTrouble.ValveWriteFailed, HostTrouble.Overrun, default], tape.Frames.Select(frame => frame.Trouble));
        Assert.Empty(port.HighPins);
    }

    [Fact]
    public void A_stall_skips_frames_delays_the_command_and_repeats_no_event()
    {
        // Arming is due at −9.5 s. The second stall follows the frame that takes it.
        using var tape = new FrameTape(new(FaultKind.FrameStall, -9.52, 0.05), new(FaultKind.FrameStall, -9.469, 0.05));
        var frames = tape.Run(1000);

        Assert.Equal(900, frames.Count);
        Assert.Equal(530_000, Assert.Single(frames, frame => frame.Command == FlightCommand.Arm).TimeUs);
        Assert.Single(tape.Sortie.Referee.Summarise().Events, raised => raised.TS == -9.47);
    }

    [Fact]
    public void A_log_stall_is_shown_for_its_time_and_skips_no_frame()
    {
        using var tape = new FrameTape(new Fault(FaultKind.LogStall, -9.9, 0.6));

        Assert.Equal(600, Enumerable.Range(0, 1000).Count(_ => tape.Run(1).Count == 1 && tape.Sortie.IsLogStalled));
    }
}
