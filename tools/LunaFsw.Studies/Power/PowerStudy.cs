using LunaFsw.Missions.Power;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Power;

namespace LunaFsw.Studies.Power;

/// <summary>What a mission asks of the battery, and which packs can give it.</summary>
public static class PowerStudy
{
    /// <summary>The design study's first guess at the battery: this many lithium D cells, in one string.</summary>
    private const int StudysSeries = 6;

    /// <summary>Works out the loads, and sizes a pack of each cell.</summary>
    /// <param name="input">The mission, and what to size for.</param>
    /// <exception cref="StudyException">A figure is out of range, or the planner refuses the mission.</exception>
    public static PowerBudget Solve(PowerInput input)
    {
        var conditions = new PowerConditions(input);
        var vehicle = input.Mission.Mission.Vehicle;
        var cells = Candidates(input.Cells, vehicle);
        if (input.Mission.Refusals is [var refusal, ..])
        {
            throw new StudyException($"the planner refuses the mission: {refusal}");
        }

        var loads = vehicle.Loads with { EfficiencyPercent = new(conditions.EfficiencyPercent) };
        var battery = vehicle.Battery with { NominalV = conditions.BusV, LowV = conditions.LowV };
        var stages = MissionStages.Of(input.Mission, loads, conditions);
        var sustainedW = loads.SteadyW() + loads.ValvesW(main: 1, isolation: 1, jets: stages.Max(stage => (double?)stage.JetsOpen) ?? 0);
        var unlitPeakW = loads.SteadyW() + loads.ValvesW(main: 1, isolation: 1, conditions.JetsAtOnce);

        // However the flashes are fed, the cells bear their mean when they come as fast as they can.
        var ledMeanW = loads.LedW * FlashSchedule.MostDuty(vehicle);
        var direct = new Demand(
            [.. stages.Select(stage => (Sizing(stage.MeanW), stage.TimeS))],
            Sizing(sustainedW + ledMeanW),
            Sizing(unlitPeakW + loads.LedW));
        var capacitor = loads.LedW > 0 ? new LedCapacitor(Sizing(loads.LedW), FlashSchedule.ExposureS(vehicle), conditions.BusV) : null;
        var sizer = new PackSizer(conditions, direct, direct with { PeakW = Sizing(unlitPeakW + ledMeanW) }, capacitor);
        (CellSpec Cell, Pack? Pack)[] sized = [.. cells.Select(cell => (cell, sizer.Size(cell)))];

        return new()
        {
            Conditions = conditions,
            Loads = Itemised(vehicle, stages, conditions),
            Stages = stages,
            Timeline = BusTimeline.Of(vehicle with { Loads = loads, Battery = battery }, stages),
            EquipmentW = loads.SteadyW() + loads.LedW,
            SustainedW = sustainedW + ledMeanW,
            PeakW = unlitPeakW + loads.LedW,
            EnergyWh = stages.Sum(stage => stage.EnergyWh),
            Capacitor = capacitor,
            Packs = [.. sized.Select(one => one.Pack).OfType<Pack>().OrderBy(pack => pack.MassKg)],
            Unfit = [.. sized.Where(one => one.Pack is null).Select(one => sizer.Reject(one.Cell))],
            SixDCells = [.. StudyCells.LithiumD.Select(cell => sizer.Judge(new(cell, StudysSeries, Parallel: 1)))],
            OwnPack = vehicle.Battery.Pack is { } own ? sizer.Judge(own) : null,
            Assumed = AssumedOf(loads, conditions),
        };

        double Sizing(double loadW) => loads.FromBatteryW(loadW) * (1 + conditions.MarginPercent / 100);
    }

    /// <summary>Of several with one name the user's comes first, and then the vehicle's.</summary>
    private static CellSpec[] Candidates(IReadOnlyList<Cell> added, Vehicle vehicle)
    {
        CellSpec[] own = vehicle.Battery.Pack is { } pack ? [pack.Cell] : [];
        CellSpec[] all = [.. added.Select(cell => cell.Checked()), .. own, .. StudyCells.All];
        return [.. all.DistinctBy(cell => cell.Name, StringComparer.OrdinalIgnoreCase)];
    }

    private static Load[] Itemised(Vehicle vehicle, IReadOnlyList<Stage> stages, PowerConditions conditions)
    {
        var (loads, allS) = (vehicle.Loads, stages.Sum(stage => stage.TimeS));
        return
        [
            Item("scanner", new(loads.ScannerW), allS),
            Item("altimeter", new(loads.AltimeterW), allS),
            Item("IMU", new(loads.ImuW), allS),
            Item("camera", new(loads.CameraW), allS),
            Item("LED", new(loads.LedW), stages.Sum(stage => stage.FlashesS.Count) * FlashSchedule.ExposureS(vehicle)),
            Item("computer", new(loads.ComputerW), allS),
            Item("other", loads.OtherW, allS),
            Item("main valve", loads.MainValveW, stages.Sum(stage => stage.MainDuty * stage.TimeS)),
            Item("isolation valve", loads.IsolationValveW, stages.Where(stage => stage.IsAirborne).Sum(stage => stage.TimeS)),
            Item(
                "attitude jets",
                loads.JetValveW,
                stages.Sum(stage => stage.JetsOpen * stage.TimeS),
                isTimeAssumed: conditions.Assumed.Contains(nameof(conditions.JetPropellantPercent))),
        ];

        static Load Item(string name, Sourced powerW, double onTimeS, bool isTimeAssumed = false) => new()
        {
            Name = name,
            PowerW = powerW.Value,
            OnTimeS = onTimeS,
            Assumed =
            [
                .. Marks.If(powerW.IsAssumed, nameof(Load.PowerW)),
                .. Marks.If(isTimeAssumed, nameof(Load.OnTimeS)),
                .. Marks.If(powerW.IsAssumed || isTimeAssumed, nameof(Load.EnergyWh)),
            ],
        };
    }

    private static string[] AssumedOf(Loads loads, PowerConditions conditions)
    {
        var coils = loads.MainValveW.IsAssumed || loads.IsolationValveW.IsAssumed || loads.JetValveW.IsAssumed;
        var (peak, mean) = (coils || Assumes(nameof(conditions.JetsAtOnce)), coils || Assumes(nameof(conditions.JetPropellantPercent)));
        var efficiency = Assumes(nameof(conditions.EfficiencyPercent));
        return
        [
            .. Marks.If(peak, nameof(PowerBudget.PeakW)),
            .. Marks.If(mean, nameof(PowerBudget.SustainedW), nameof(PowerBudget.EnergyWh)),
            .. Marks.If(peak || efficiency, nameof(PowerBudget.BatteryPeakW)),
            .. Marks.If(mean || efficiency, nameof(PowerBudget.BatteryEnergyWh)),
        ];

        bool Assumes(string name) => conditions.Assumed.Contains(name);
    }
}
