using LunaFsw.Missions.Power;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Studies.Power;

/// <summary>The figures of a <see cref="PowerInput"/> as they were used, with none left out.</summary>
public sealed record PowerConditions
{
    internal const double UsualMarginPercent = 20, UsualDepthPercent = 80, UsualJetPercent = 5;

    /// <summary>The flown batteries of the design study's Table 4.5 weigh 65 to 96 % more than their cells.</summary>
    internal const double UsualPackagingPercent = 70;

    /// <summary>What every battery of the design study's Table 4.5 was built for.</summary>
    internal const double UsualColdestC = 0, UsualHottestC = 40;

    /// <summary>Over eleven days: nearly all of a lunar day's light.</summary>
    private const double LongestPadS = 1e6;

    internal PowerConditions(PowerInput input)
    {
        var vehicle = input.Mission.Mission.Vehicle;
        var (battery, jets, ownC) = (vehicle.Battery, vehicle.Thrusters.Count - 1, vehicle.Battery.Pack?.TemperatureC);
        var (efficiency, temperatures) = (vehicle.Loads.EfficiencyPercent.Unless(input.EfficiencyPercent), CellReader.TemperatureC);
        List<string> assumed = efficiency.IsAssumed ? [nameof(EfficiencyPercent)] : [];

        PadTimeS = Require.Within(input.PadTimeS ?? vehicle.AlignS, 0, LongestPadS, "the time on the pad", "s");
        BusV = Require.Within(input.BusV ?? battery.NominalV, PowerReader.BusV.Min, PowerReader.BusV.Max, "the bus voltage", "V");
        LowV = input.LowV is { } lowV ? Require.Positive(lowV, "the low voltage", "V") : battery.LowV * (BusV / battery.NominalV);
        if (LowV >= BusV)
        {
            throw StudyException.Of($"the low voltage is {LowV:G6} V; it must be under the bus voltage, which is {BusV:G6} V");
        }

        EfficiencyPercent = Require.Within(
            efficiency.Value, PowerReader.EfficiencyPercent.Min, PowerReader.EfficiencyPercent.Max, "the converters' efficiency", "%");
        MarginPercent = Require.Within(
            input.MarginPercent ?? Assume(nameof(MarginPercent), UsualMarginPercent), 0, 1000, "the margin", "%");
        DepthOfDischargePercent = Require.Within(
            input.DepthOfDischargePercent ?? Assume(nameof(DepthOfDischargePercent), UsualDepthPercent),
            1, 100, "the depth of discharge", "%");

        // A default gives way to the end of the range that is given.
        var hottestC = Require.Within(
            input.HottestC ?? temperatures.Max, temperatures.Min, temperatures.Max, "the hottest temperature", "°C");
        ColdestC = Require.Within(
            input.ColdestC ?? Math.Min(hottestC, ownC ?? Assume(nameof(ColdestC), UsualColdestC)),
            temperatures.Min, hottestC, "the coldest temperature", "°C");
        HottestC = input.HottestC ?? Math.Max(ColdestC, ownC ?? Assume(nameof(HottestC), UsualHottestC));

        PackagingPercent = Require.Within(
            input.PackagingPercent ?? Assume(nameof(PackagingPercent), UsualPackagingPercent), 0, 1000, "the packaging", "%");
        JetPropellantPercent = Require.Within(
            input.JetPropellantPercent ?? Assume(nameof(JetPropellantPercent), UsualJetPercent), 0, 100, "the jets' propellant", "%");
        JetsAtOnce = (int)Require.Within(
            input.JetsAtOnce ?? Assume(nameof(JetsAtOnce), Math.Ceiling(jets / 2.0)), 0, jets, "the number of jets open at once");
        Assumed = assumed;

        double Assume(string name, double value)
        {
            assumed.Add(name);
            return value;
        }
    }

    /// <summary>From power-on to launch.</summary>
    public double PadTimeS { get; init; }

    /// <summary>The bus's nominal voltage.</summary>
    public double BusV { get; init; }

    /// <summary>The least that the bus may fall to.</summary>
    public double LowV { get; init; }

    /// <summary>The most that a full pack may show: over it the vehicle does not arm.</summary>
    public double HighV => Battery.MostVoltageShare * BusV;

    /// <summary>Of the converters.</summary>
    public double EfficiencyPercent { get; init; }

    /// <summary>Added to every load when a pack is sized or judged.</summary>
    public double MarginPercent { get; init; }

    /// <summary>The most of its capacity that a pack may spend.</summary>
    public double DepthOfDischargePercent { get; init; }

    /// <summary>Of the cells.</summary>
    public double ColdestC { get; init; }

    /// <summary>Of the cells.</summary>
    public double HottestC { get; init; }

    /// <summary>What the case and wiring add to the cells' mass.</summary>
    public double PackagingPercent { get; init; }

    /// <summary>What the attitude jets burn, as a share of the plan's propellant.</summary>
    public double JetPropellantPercent { get; init; }

    /// <summary>The most attitude jets that are open together.</summary>
    public int JetsAtOnce { get; init; }

    /// <summary>The names of the properties whose values no source gives.</summary>
    public IReadOnlyList<string> Assumed { get; init; }
}
