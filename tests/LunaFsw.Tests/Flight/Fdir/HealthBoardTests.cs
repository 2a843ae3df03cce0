using LunaFsw.Flight;
using LunaFsw.Flight.Fdir;
using LunaFsw.Signals;
using LunaFsw.Simulation.Output;

namespace LunaFsw.Tests.Flight.Fdir;

public sealed class HealthBoardTests
{
    private readonly EventQueue _events = new();
    private readonly HealthBoard _board;

    public HealthBoardTests() => _board = new(_events);

    [Fact]
    public void The_table_has_one_row_for_each_condition_and_the_manual_repeats_it()
    {
        var rules = FaultTable.Rules.ToArray();
        var page = File.ReadAllText(Path.Combine(Examples.RepositoryRoot, "docs", "faults.md"));

        Assert.Equal(Enum.GetValues<Condition>(), rules.Select(rule => rule.Condition).Order());
        Assert.All(rules, rule => Assert.Contains(
            $"| `{rule.Condition.Kebab()}` | {rule.Response.Kebab()} | {rule.RaiseAfterMs / 1000.0} "
            + $"| {(rule.ClearAfterMs == FaultTable.Never ? "never" : rule.ClearAfterMs / 1000.0)} |",
            page));
    }

    [Fact]
    public void A_symptom_must_last_to_raise_and_be_gone_for_a_while_to_clear()
    {
        Assert.Equal(Response.None, After(490, Condition.BatteryLow));
        Assert.Equal(Response.None, After(10));
        Assert.Equal(Response.None, After(490, Condition.BatteryLow));
        Assert.Equal(Response.Return, After(20, Condition.BatteryLow));
        Assert.Equal(Response.Return, After(1990));
        Assert.Equal(Response.None, After(20));
    }

    [Fact]
    public void The_gravest_response_wins_and_a_latched_condition_stays()
    {
        Assert.Equal(Response.CarryOn, After(100, Condition.ImuGap));
        Assert.Equal(Response.LandNow, After(1000, Condition.ImuGap, Condition.ImuLost, Condition.BatteryLow));
        Assert.Equal(Response.LandNow, After(60_000));
        Assert.Equal(1u << (int)Condition.ImuLost, _board.Standing);
    }

    private Response After(int ms, params Condition[] symptoms)
    {
        for (; ms > 0; ms -= 10)
        {
            _events.BeginFrame(_events.NowUs + 10_000);
            Array.ForEach(Enum.GetValues<Condition>(), condition => _board.Report(condition, symptoms.Contains(condition)));
            _board.Update();
        }

        return _board.Response;
    }
}
