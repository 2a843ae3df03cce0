using LunaFsw.Missions.Faults;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Survival;

public sealed class AltimeterFaultTests
{
    public static TheoryData<string, double> Kinds => new()
    {
        { "AltimeterDropout", 0 }, { "AltimeterStuck", 0 }, { "AltimeterGarbage", 0 },
        { "AltimeterOffset", 20 }, { "AltimeterOffset", -20 },
    };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Ten_seconds_of_a_bad_altimeter_are_flown_through(string kind, double value)
    {
        var fault = new Fault(Enum.Parse<FaultKind>(kind), 0, ForS: 10, Value: value);

        // The second span is the last descent, so the fault lasts to the ground.
        foreach (var flight in Timeline.Across(3.6, 117, fault).Concat(Timeline.Across(117, 121, fault)))
        {
            flight.Never("altimeter-lost").Ends(Outcome.Landed);
            Assert.InRange(flight.Summary.Touchdown!.VerticalMps, 0, 1);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void It_is_readmitted_once_it_agrees_again(string kind, double value) =>
        new Timeline(Examples.ReferenceSortie, 1, new Fault(Enum.Parse<FaultKind>(kind), 8, ForS: 3, Value: value))
            .Within(1.5, "altimeter-out").Within(4, "altimeter-out-cleared").Ends(Outcome.Landed);

    [Theory]
    [InlineData("AltimeterDropout", 0)]
    [InlineData("AltimeterOffset", 20)]
    public void An_altimeter_that_stays_wrong_sends_the_vehicle_home_to_land_by_touch(string kind, double value) =>
        new Timeline(Examples.ReferenceSortie, 4, new Fault(Enum.Parse<FaultKind>(kind), 6.7, Value: value))
            .Within(16.5, "altimeter-lost").Within(0.02, "divert-return").EndsAtHome();
}
