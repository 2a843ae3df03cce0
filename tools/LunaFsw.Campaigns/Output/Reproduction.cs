using LunaFsw.Campaigns.Runs;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Text;
using LunaFsw.Simulation.Output;

namespace LunaFsw.Campaigns.Output;

/// <summary>The <c>luna sim</c> command that flies a run again from any folder, and the faults file that it needs.</summary>
internal sealed class Reproduction(Campaign campaign, string folder)
{
    public const string FileName = "failures.csv";

    private readonly string faultsFolder = Path.GetFullPath(Path.Join(folder, "reproduce"));

    public string Command(RunResult run)
    {
        string[] faults = campaign.Faults.Count > 0 ? ["--faults", FaultsPath(run)] : [];
        return Shell.Join(["luna", "sim", campaign.Sources.MissionFileName, "--disperse", "--seed", $"{run.Seed}", .. faults]);
    }

    /// <summary>Lists every failure, and writes its faults file.</summary>
    public void Write(TextWriter file, IEnumerable<RunResult> runs)
    {
        file.Write("seed,outcome,reason,command\n");
        foreach (var run in runs.Where(run => campaign.IsFailure(run.Outcome)))
        {
            file.Write($"{run.Seed},{run.Outcome.Kebab()},{Csv.Text(run.Reason)},{Csv.Text(Command(run))}\n");
            if (campaign.Faults.Count > 0)
            {
                Directory.CreateDirectory(faultsFolder);
                File.WriteAllText(FaultsPath(run), string.Join('\n', (run.Fault is { } fault ? [fault] : campaign.Faults).Select(Toml)));
            }
        }
    }

    private static string Toml(Fault fault) =>
        $"[[faults]]\nkind = \"{fault.Kind.Kebab()}\"\nat_s = {fault.AtS}\n"
        + (fault.ForS is { } forS ? $"for_s = {forS}\n" : "")
        + (fault.Target is { } target ? $"target = \"{string.Concat(target.Select(Escaped))}\"\n" : "")
        + (fault.Other is { } other ? $"other = \"{string.Concat(other.Select(Escaped))}\"\n" : "")
        + (fault.Axes is { } axes ? $"axes = {axes}\n" : "")
        + (FaultReader.TakesValue(fault.Kind) ? $"value = {fault.Value}\n" : "");

    private static string Escaped(char letter) => letter is '"' or '\\' || char.IsControl(letter) ? $"\\u{(int)letter:X4}" : $"{letter}";

    private string FaultsPath(RunResult run) => Path.Join(faultsFolder, run.Fault is null ? "faults.toml" : $"seed-{run.Seed}.toml");
}
