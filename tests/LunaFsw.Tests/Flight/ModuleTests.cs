using LunaFsw.Flight;
using LunaFsw.Maths;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Tests.Survival;

namespace LunaFsw.Tests.Flight;

/// <summary>Users' own code in the core, through the public interfaces alone.</summary>
public sealed class ModuleTests
{
    private delegate Vec3 Law<TTarget>(VehicleState state, TTarget target);

    [Fact]
    public void A_users_controller_steers_the_vehicle()
    {
        var damped = Fly(Steering((_, target) => Damped(target)));
        var idle = Fly(Steering((_, _) => Vec3.Zero));

        Assert.Equal((Outcome.Landed, Outcome.Crashed), (damped.Outcome, idle.Outcome));
        Assert.InRange(damped.Touchdown!.MissM, 0, 1);
    }

    [Fact]
    public void A_users_guidance_law_flies_the_legs_even_if_it_only_creeps_up_on_them()
    {
        var slow = Fly(Guiding((state, target) => ((target.ToM - state.PositionM) * 0.4).Limited(0.8) - state.VelocityMps));

        Assert.Equal(Outcome.Landed, slow.Outcome);
        Assert.InRange(slow.FlightTimeS, 1.2 * Fly(new()).FlightTimeS, 60);
        Assert.InRange(slow.Touchdown!.MissM, 0, 1.5);
    }

    [Theory]
    [InlineData(Response.CarryOn, "monitor-caution", true)]
    [InlineData(Response.Return, "monitor-return", false)]
    [InlineData(Response.LandNow, "monitor-land-now", false)]
    public void A_users_monitor_gets_the_response_that_it_calls_for(Response response, string name, bool finishes)
    {
        var flight = Fly(Monitoring(
            (_, _) => Response.None,
            (state, readings) => state.PositionM.Z > 2 && readings.TankPressureBar > 20 ? response : Response.None));

        Assert.Equal("Your monitor 2 reports a fault.", flight.Events.First(raised => raised.Name == name).Detail);
        Assert.Equal(finishes ? Outcome.Landed : Outcome.Aborted, flight.Outcome);
    }

    [Theory]
    [InlineData("attitude controller", true)]
    [InlineData("attitude controller", false)]
    [InlineData("guidance law", true)]
    [InlineData("guidance law", false)]
    [InlineData("monitor 1", true)]
    public void A_module_that_throws_or_gives_no_number_is_dropped_and_the_vehicle_comes_home(string module, bool throws)
    {
        Vec3 Breaks(VehicleState state, Vec3 sound) =>
            state.PositionM.Z < 2 ? sound : throws ? throw new InvalidOperationException() : new(double.NaN, 0, 0);

        var flight = Fly(module switch
        {
            "attitude controller" => Steering((state, target) => Breaks(state, Damped(target))),
            "guidance law" => Guiding((state, target) => Breaks(state, target.DefaultAccelerationMps2)),
            _ => Monitoring((state, _) => (Response)Breaks(state, Vec3.Zero).X),
        });

        Assert.Equal(Outcome.Aborted, flight.Outcome);
        Assert.StartsWith($"Your {module} threw", flight.Reason);
    }

    [Fact]
    public void Land_now_takes_the_vehicle_back_from_laws_that_would_never_land_it()
    {
        var hasTakenBack = false;
        var modules = new FlightModules
        {
            GuidanceLaw = Guiding((state, _) => Vec3.UnitZ * (2 - state.PositionM.Z) - state.VelocityMps * 2).GuidanceLaw,
            AttitudeController = Steering((_, target) => hasTakenBack ? new(100, 0, 0) : Damped(target)).AttitudeController,
            Monitors = Monitoring((state, _) => (hasTakenBack = state.TimeUs > 15_000_000) ? Response.LandNow : Response.None).Monitors,
        };

        var flight = Fly(modules);

        Assert.Equal(Outcome.Aborted, flight.Outcome);
        Assert.InRange(flight.FlightTimeS, 9, 20);
    }

    private static Vec3 Damped(AttitudeTarget target) => target.ErrorRad.Times(new(130, 130, 40)) - target.PredictedRateRadps * 50;

    private static FlightSummary Fly(FlightModules modules) =>
        Simulator.Summarise(Hop.Mission, new SimulationOptions(Seed: 5, Disperse: true) { Modules = modules });

    private static FlightModules Steering(Law<AttitudeTarget> law) => new() { AttitudeController = _ => new Controller(law) };

    private static FlightModules Guiding(Law<GuidanceTarget> law) => new() { GuidanceLaw = _ => new Guide(law) };

    private static FlightModules Monitoring(params Func<VehicleState, MonitorReadings, Response>[] checks) =>
        new() { Monitors = [.. checks.Select(check => (Func<VehicleInfo, IMonitor>)(_ => new Monitor(check)))] };

    private sealed class Controller(Law<AttitudeTarget> law) : IAttitudeController
    {
        public Vec3 Steer(in VehicleState state, in AttitudeTarget target) => law(state, target);
    }

    private sealed class Guide(Law<GuidanceTarget> law) : IGuidanceLaw
    {
        Vec3 IGuidanceLaw.Guide(in VehicleState state, in GuidanceTarget target) => law(state, target);
    }

    private sealed class Monitor(Func<VehicleState, MonitorReadings, Response> check) : IMonitor
    {
        public Response Check(in VehicleState state, in MonitorReadings readings) => check(state, readings);
    }
}
