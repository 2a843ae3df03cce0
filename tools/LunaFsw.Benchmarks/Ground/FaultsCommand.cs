using System.CommandLine;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Benchmarks.Ground;

/// <summary>Flies each fault that the vehicle should survive at times spread over the sortie, ideal and as built.</summary>
internal static class FaultsCommand
{
    /// <summary>For each fault in the table of delays: three for each jet.</summary>
    private const int Times = 24;

    /// <summary>With one of two IMUs failing, each at its own time from the launch to about the touchdown.</summary>
    private const int ImuFlights = 400;
    private const double SortieS = 133;

    private static readonly FaultKind[] ImuFaults =
        [FaultKind.ImuDropout, FaultKind.ImuStuck, FaultKind.ImuSaturated, FaultKind.GyroOffset];

    private static readonly (Fault Fault, string Condition)[] Survived =
    [
        (new(FaultKind.ImuDropout, 0, ForS: 0.1), "imu-gap"),
        (new(FaultKind.ImuStuck, 0, ForS: 0.1), "imu-gap"),
        (new(FaultKind.ImuSaturated, 0, ForS: 0.1), "imu-gap"),
        (new(FaultKind.AltimeterDropout, 0, ForS: 10), "altimeter-out"),
        (new(FaultKind.AltimeterStuck, 0, ForS: 10), "altimeter-out"),
        (new(FaultKind.AltimeterGarbage, 0, ForS: 10), "altimeter-out"),
        (new(FaultKind.AltimeterOffset, 0, ForS: 10, Value: 20), "altimeter-out"),
        (new(FaultKind.AltimeterDropout, 0), "altimeter-lost"),
        (new(FaultKind.ValveStuckClosed, 0), "jet-stuck-closed"),
        (new(FaultKind.ValveStuckOpen, 0), "jet-stuck-open"),
        (new(FaultKind.ValveStuckOpen, 0, Target: "main"), "main-stuck-open"),
        (new(FaultKind.ThrustLoss, 0, Target: "main", Value: 0.15), "engine-weak"),
        (new(FaultKind.BatterySag, 0, Value: 14), "battery-low"),
        (new(FaultKind.FrameStall, 0, ForS: 0.05), "frame-late"),
    ];

    public static Command Create()
    {
        var command = new Command("faults", "How soon each fault is found, ideal and as built, and the loss of one IMU of two.");
        command.SetAction(_ =>
        {
            var (ideal, built) = (Load("reference-sortie.toml"), Load("as-built-sortie.toml"));
            return CompareDelays(ideal, built) & LoseOneImu(built) ? 0 : 1;
        });
        return command;
    }

    private static Mission Load(string example) => MissionReader.Load(Path.Join("examples", example));

    private static bool CompareDelays(Mission ideal, Mission built)
    {
        var isMet = true;
        foreach (var (fault, condition) in Survived)
        {
            var ((idealS, idealCrashes), (builtS, builtCrashes)) = (Find(ideal, fault, condition), Find(built, fault, condition));
            var crashes = idealCrashes + builtCrashes;
            isMet &= Bench.Judge(
                $"{fault.Kind} {fault.Target}: {condition} after {idealS:0.00} s, and {builtS:0.00} s as built; {crashes} crashed",
                "at most twice as late, and no crash", builtS <= 2 * idealS && crashes == 0);
        }

        return isMet;
    }

    private static (double MedianS, int Crashes) Find(Mission mission, Fault fault, string condition)
    {
        var isOfAJet = fault is { Kind: FaultKind.ValveStuckOpen or FaultKind.ValveStuckClosed, Target: null };
        var flights = Fly(
            mission, Times, i => fault with { AtS = 5 + 105.0 * i / Times, Target = isOfAJet ? $"acs{i % 8 + 1}" : fault.Target });
        var delaysS = flights.Select(flight => flight.Summary.Events
            .Where(raised => raised.Name == condition && raised.TS >= flight.Fault.AtS
                && (!isOfAJet || raised.Detail.Contains(flight.Fault.Target!, StringComparison.Ordinal)))
            .Select(raised => raised.TS - flight.Fault.AtS).FirstOrDefault(double.PositiveInfinity));
        return (delaysS.Order().ElementAt(Times / 2), flights.Count(flight => flight.Summary.Outcome == Outcome.Crashed));
    }

    private static bool LoseOneImu(Mission built)
    {
        var flights = Fly(
            built, ImuFlights, i => new(ImuFaults[i / 2 % 4], SortieS * (i + 1) / ImuFlights, Target: $"imu{i % 2 + 1}", Value: 4));
        var byOutcome = flights.ToLookup(flight => flight.Summary.Outcome, flight => flight.Fault.AtS);
        var misnamed = flights.Count(flight =>
            flight.Summary.Events.Any(raised => raised.Name is "imu1-out" or "imu2-out" && raised.Name != $"{flight.Fault.Target}-out"));
        Console.WriteLine($"One IMU of two fails: {string.Join(", ", byOutcome.Select(like => $"{like.Count()} {like.Key}"))}. "
            + $"The latest fault that aborts is at {byOutcome[Outcome.Aborted].DefaultIfEmpty().Max():F0} s, "
            + $"and the fastest sideways touchdown {flights.Max(flight => flight.Summary.Touchdown?.HorizontalMps):F2} m/s.");
        return Bench.Judge($"{byOutcome[Outcome.Crashed].Count()} crashed", "none", !byOutcome.Contains(Outcome.Crashed))
            & Bench.Judge($"{misnamed} blamed the other IMU", "none", misnamed == 0);
    }

    private static (Fault Fault, FlightSummary Summary)[] Fly(Mission mission, int count, Func<int, Fault> faultOf) =>
    [
        .. Enumerable.Range(0, count).AsParallel().Select(i =>
        {
            var fault = faultOf(i) with { AtS = Math.Round(faultOf(i).AtS, 3) };
            return (fault, Simulator.Summarise(mission, new((ulong)i + 1, Disperse: true) { Faults = [fault] }));
        }),
    ];
}
