using CsCheck;
using LunaFsw.Flight;
using LunaFsw.Flight.Guidance;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Flight.Guidance;

public sealed class ThrustModeMachineTests
{
    private static readonly Gen<LegProgress> Progress = Gen.Select(
        Gen.Double[-5, 100], Gen.Double[-2, 20], Gen.Double[0, 40], Gen.Bool, Gen.Double[0, 2], Gen.Bool,
        (remaining, speed, braking, atLimit, arrival, coasts) =>
            new LegProgress(remaining, speed, braking, atLimit, arrival, coasts, false));

    [Fact]
    public void On_the_way_to_a_waypoint_every_switch_latches_and_is_an_event() => Progress.Array[40].Check(history =>
    {
        var events = new EventQueue();
        var machine = new ThrustModeMachine(events);
        machine.Enter(ThrustMode.Push);
        List<ThrustMode> modes = [ThrustMode.Push];
        foreach (var leg in history)
        {
            machine.Update(leg);
            modes.Add(machine.Mode);
        }

        Assert.Equal(modes.Order(), modes);
        Assert.Equal(modes.Distinct(), events.Raised.ToArray().Select(raised => (ThrustMode)raised.Subject));
        Assert.DoesNotContain(ThrustMode.FinalDescent, modes);
    });

    [Fact]
    public void Inside_the_braking_distance_it_brakes_whatever_else_holds() => Progress.Check(leg =>
    {
        var braking = leg.BrakesByGravity ? ThrustMode.Coast : ThrustMode.Brake;

        Assert.Equal(leg.RemainingM <= leg.BrakingDistanceM, ThrustModeMachine.Next(ThrustMode.Push, leg) == braking);
        Assert.Equal(leg.RemainingM <= leg.BrakingDistanceM, ThrustModeMachine.Next(ThrustMode.HoldSpeed, leg) == braking);
    });

    [Fact]
    public void A_landing_ends_in_a_final_descent_which_falls_again_if_the_ground_proves_far()
    {
        var slow = new LegProgress(RemainingM: 0.1, SpeedMps: 0.7, 0.1, false, ArrivalSpeedMps: 0.9, false, Lands: true);

        Assert.Equal(ThrustMode.FinalDescent, ThrustModeMachine.Next(ThrustMode.Brake, slow));
        Assert.Equal(ThrustMode.FinalDescent, ThrustModeMachine.Next(ThrustMode.FinalDescent, slow with { RemainingM = 1 }));
        Assert.Equal(ThrustMode.Push, ThrustModeMachine.Next(ThrustMode.FinalDescent, slow with { RemainingM = 20 }));
    }
}
