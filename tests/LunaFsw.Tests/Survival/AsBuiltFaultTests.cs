using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Tests.Simulation;

namespace LunaFsw.Tests.Survival;

public sealed class AsBuiltFaultTests
{
    private static readonly Mission Tour = Built.Tour.Having(Built.Propulsion);

    [Theory]
    [InlineData("thrust_lag_ms = 90")]
    [InlineData("valve_delay_factor = 4")]
    [InlineData("cold_catalyst = { loss_percent = 75, warm_s = 5 }")]
    [InlineData("cold_catalyst = { loss_percent = 50, warm_s = 10 }")]
    [InlineData("weak_pulse_percent = 50")]
    [InlineData("rough_burning = { rms_percent = 8 }")]
    [InlineData("ringing = { accel_rms_g = 2, gyro_rms_dps = 7 }")]
    [InlineData("imu_filter_delay_ms = 7")]
    [InlineData("ground_cushion = { gain_percent = 20 }")]
    [InlineData("mass_properties = { offset_mm = 4, sink_mm = 30, products_percent = 10, engine_skew_deg = 1 }")]
    public void A_flaw_at_twice_its_size_is_no_fault(string flaw) => Assert.All([1ul, 2ul], seed =>
        Simulator.Summarise(Hop.Mission.Having(flaw), new(seed, Disperse: true)).AssertLandedWithNoCondition());

    [Theory]
    [InlineData("ValveStuckOpen", "acs1", "jet-stuck-open", 0.5)]
    [InlineData("ValveStuckOpen", "acs6", "jet-stuck-open", 0.25)]
    [InlineData("ValveStuckClosed", "acs2", "jet-stuck-closed", 10)]
    [InlineData("ValveStuckClosed", "acs4", "jet-stuck-closed", 10)]
    [InlineData("ValveStuckOpen", "main", "main-stuck-open", 0.25)]
    [InlineData("ThrustLoss", "main", "engine-weak", 2)]
    public void A_fault_is_found_among_the_flaws(string kind, string target, string condition, double withinS) =>
        new Timeline(Tour, seed: 3, new Fault(Enum.Parse<FaultKind>(kind), 12, Target: target, Value: kind == "ThrustLoss" ? 0.15 : 0))
            .Within(withinS, condition, target == "main" ? "" : target).Within(0.02, "divert-return").KeepsMinimumValveTimes().EndsAtHome();

    [Theory]
    [InlineData("acs1", "acs3")]
    [InlineData("acs2", "acs6")]
    [InlineData("acs4", "acs8")]
    [InlineData("acs5", "acs7")]
    public void Crossed_jets_that_are_cold_and_slow_are_found_just_above_the_pad(string first, string second)
    {
        var crossed = new Fault(FaultKind.ValvesCrossed, -100, Target: first) { Other = second };
        var (flight, highestM) = UnlikeItsFile.Fly(Hop.Mission, Hop.Mission.Having(Built.Propulsion), seed: 4, crossed);

        Assert.Contains(flight.Events, raised => raised.Name == "wrong-way-turn");
        Assert.InRange(highestM, 0, 0.5);
    }

    [Fact]
    public void Learning_and_the_warm_up_allocate_nothing()
    {
        using var sortie = (Tour with { Vehicle = Tour.Vehicle with { WarmUpPulses = 5 } }).Begin(new(1, Disperse: true));
        sortie.FlyUntil(status => status.Mode == FlightMode.Armed);

        Assert.Equal(0, sortie.BytesAllocatedOnBoardToTheEnd());
    }
}
