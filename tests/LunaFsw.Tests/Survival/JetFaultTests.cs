using LunaFsw.Missions.Faults;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Survival;

public sealed class JetFaultTests
{
    public static TheoryData<string> Jets => [.. Enumerable.Range(1, 8).Select(jet => $"acs{jet}")];

    [Theory]
    [MemberData(nameof(Jets))]
    public void A_jet_stuck_closed_is_found_when_it_is_needed_and_the_others_fly_home(string jet)
    {
        var isReplayed = jet is "acs1" or "acs6";
        foreach (var flight in Timeline.Across(1, 123, new(FaultKind.ValveStuckClosed, 0, Target: jet), isReplayed))
        {
            flight.Ends(Outcome.Landed, Outcome.Aborted);
            if (flight.Summary.Outcome == Outcome.Aborted)
            {
                flight.Within(123, "jet-stuck-closed", jet).Within(0.02, "divert-return").EndsAtHome();
            }
        }
    }

    [Theory]
    [MemberData(nameof(Jets))]
    public void A_jet_stuck_open_is_held_by_the_others_all_the_way_home(string jet)
    {
        foreach (var flight in Timeline.Across(1, 112, new(FaultKind.ValveStuckOpen, 0, Target: jet), isReplayed: jet is "acs3" or "acs8"))
        {
            flight.Within(1, "jet-stuck-open", jet).Within(0.02, "divert-return").KeepsMinimumValveTimes().EndsAtHome();
        }
    }

    [Theory]
    [InlineData("acs1", -1)]
    [InlineData("acs6", -1)]
    [InlineData("acs3", 120)]
    [InlineData("acs8", 120)]
    public void It_may_stick_open_before_lift_off_or_in_the_last_descent(string jet, double atS) =>
        new Timeline(Examples.ReferenceSortie, 2, new Fault(FaultKind.ValveStuckOpen, atS, Target: jet))
            .Within(8, "jet-stuck-open", jet).Ends(atS < 0 ? Outcome.Aborted : Outcome.Landed);

    [Fact]
    public void A_jet_that_frees_itself_is_no_longer_opposed() =>
        new Timeline(Examples.ReferenceSortie, 3, new Fault(FaultKind.ValveStuckOpen, 60, ForS: 5, Target: "acs5"))
            .Within(0.2, "jet-stuck-open", "acs5").Within(6.5, "jet-stuck-open-cleared").EndsAtHome();
}
