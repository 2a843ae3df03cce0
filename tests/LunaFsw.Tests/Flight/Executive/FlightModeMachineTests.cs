using CsCheck;
using LunaFsw.Flight;
using LunaFsw.Flight.Executive;
using LunaFsw.Signals;
using static LunaFsw.Signals.FlightMode;

namespace LunaFsw.Tests.Flight.Executive;

public sealed class FlightModeMachineTests
{
    /// <summary>The arrows of the diagram in docs/gnc.md.</summary>
    private static readonly HashSet<(FlightMode, FlightMode)> Arrows =
    [
        (Safe, Aligning), (Aligning, Armed), (Aligning, Safe), (Armed, Flying), (Armed, Safe), (Flying, Landed),
        (Landed, Flying), (Landed, Safe),
    ];

    private static readonly Gen<ModeConditions> Conditions = Gen.Select(
        Gen.Int[0, 9], Gen.Bool, Gen.Bool, Gen.Bool, Gen.Bool,
        (failure, aligned, fresh, standing, fliesOn) => new ModeConditions(failure == 0, aligned, fresh, standing, fliesOn));

    private readonly EventQueue _events = new();

    [Fact]
    public void Any_history_follows_the_diagram_reports_each_change_and_flies_only_on_command()
    {
        HashSet<(FlightMode, FlightMode)> seen = [];
        Gen.Select(Gen.Enum<FlightCommand>(), Conditions)
            .Array[60].Check(history =>
            {
                var machine = new FlightModeMachine(_events);
                var (reported, launchCommanded) = (Safe, false);
                foreach (var (command, conditions) in history)
                {
                    _events.BeginFrame(0);
                    launchCommanded = machine.Mode == Armed && (launchCommanded || command == FlightCommand.Launch);
                    machine.Command(command);
                    machine.Update(conditions);
                    foreach (var raised in _events.Raised.ToArray().Where(raised => raised.Kind == EventKind.ModeChanged))
                    {
                        var arrow = (reported, (FlightMode)raised.Subject);
                        Assert.Contains(arrow, Arrows);
                        Assert.True(arrow != (Armed, Flying) || (launchCommanded && !conditions.CheckFailed));
                        seen.Add(arrow);
                        reported = arrow.Item2;
                    }

                    Assert.Equal(machine.Mode, reported);
                }
            });

        Assert.Equal(Arrows.Order(), seen.Order());
    }

    [Fact]
    public void Disarm_is_rejected_in_the_air_and_arm_after_a_flight()
    {
        var machine = new FlightModeMachine(_events);
        machine.Command(FlightCommand.Arm);
        machine.Update(default(ModeConditions) with { Aligned = true });
        machine.Command(FlightCommand.Launch);
        machine.Update(default(ModeConditions) with { ChecksHold = true });

        machine.Command(FlightCommand.Disarm);
        Assert.Equal((Flying, EventKind.CommandRejected), (machine.Mode, _events.Raised[^1].Kind));

        machine.Update(default(ModeConditions) with { Standing = true });
        machine.Command(FlightCommand.Disarm);
        machine.Command(FlightCommand.Arm);
        Assert.Equal((Safe, EventKind.CommandRejected), (machine.Mode, _events.Raised[^1].Kind));
    }
}
