using LunaFsw.Missions.Faults;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Survival;

public sealed class ImuFaultTests
{
    public static TheoryData<string> Kinds => ["ImuDropout", "ImuStuck", "ImuSaturated"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_tenth_of_a_second_without_the_IMU_is_flown_through(string kind)
    {
        var fault = new Fault(Enum.Parse<FaultKind>(kind), 0, ForS: 0.1);

        // The first translation begins with a slew of 37° at about 13.3 s.
        foreach (var flight in Timeline.Across(0.1, 123, fault).Concat(Timeline.Across(13.3, 14.3, fault)))
        {
            flight.Within(0.05, "imu-gap").Within(0.7, "imu-gap-cleared").Ends(Outcome.Landed);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_gap_that_hides_the_touchdown_costs_little(string kind)
    {
        var clean = Simulator.Summarise(Examples.ReferenceSortie, new(5, Disperse: true));
        var contactS = clean.Events.Single(raised => raised.Name == "contact-sensed").TS;

        var flight = new Timeline(Examples.ReferenceSortie, 5, new Fault(Enum.Parse<FaultKind>(kind), contactS - 0.05, ForS: 0.1));

        flight.Within(5, "mode-landed").Ends(Outcome.Landed);
    }

    [Fact]
    public void A_whole_second_of_saturation_lands_the_vehicle_before_its_attitude_error_tells()
    {
        foreach (var flight in Timeline.Across(42, 92, new(FaultKind.ImuSaturated, 0, ForS: 1)))
        {
            flight.Within(0.35, "imu-lost").Within(0.02, "divert-land-now").Within(1.3, "imu-gap-cleared").Ends(Outcome.Aborted);
        }
    }
}
