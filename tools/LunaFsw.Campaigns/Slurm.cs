using System.ComponentModel;
using System.Diagnostics;
using LunaFsw.Missions;
using LunaFsw.Missions.Text;
using LunaFsw.Simulation.Output;

namespace LunaFsw.Campaigns;

/// <summary>Submits a campaign as a job array of shards, and a merge that waits for them.</summary>
/// <param name="luna">The words that start this program on a node.</param>
internal sealed class Slurm(IReadOnlyList<string> luna, string folder, string sbatch = "sbatch")
{
    private readonly string root = Path.GetFullPath(folder);

    public string Logs => Path.Join(root, "slurm");

    /// <param name="campaign">The words after <c>luna</c> that name the campaign, with full paths.</param>
    /// <exception cref="InputException">There is no sbatch, or it refuses.</exception>
    public (string ArrayJob, string MergeJob) Submit(IEnumerable<string> campaign, int shards, int jobs)
    {
        const string Task = "\"$SLURM_ARRAY_TASK_ID\"";
        var shardsFolder = Path.Join(root, $"shards-of-{shards}");
        var array = Submit(
            "shard",
            $"{Shell.Join([.. luna, .. campaign])} --jobs {jobs} --shard {Task}/{shards} --out {Shell.Quote(shardsFolder)}/{Task}",
            $"shard-{Task}",
            $"--array=0-{shards - 1}",
            $"--cpus-per-task={jobs}");

        // A shard with a failed flight exits with 1, and must still be merged.
        var merge = $"{Shell.Join(luna)} merge {Shell.Quote(shardsFolder)}/* --out {Shell.Quote(root)}";
        try
        {
            return (array, Submit("merge", merge, "merge", $"--dependency=afterany:{array}"));
        }
        catch (InputException refusal)
        {
            throw new InputException($"{refusal.Message} The shards are job {array}; when it ends, run {merge}");
        }
    }

    /// <summary>The script opens its own log, because Slurm takes % and \ in a log's path for patterns.</summary>
    private string Submit(string name, string command, string log, params string[] options)
    {
        var script = Path.Join(Logs, $"{name}.sh");
        OutputException.Guard(Logs, () =>
        {
            Directory.CreateDirectory(Logs);
            File.WriteAllText(script, $"#!/bin/sh\nexec {command} >>{Shell.Quote(Logs)}/{log}.log 2>&1\n");
        });
        var start = new ProcessStartInfo(sbatch, ["--parsable", $"--job-name=luna-{name}", "--output=/dev/null", .. options, script])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            var job = process.StandardOutput.ReadToEnd().Trim().Split('\n')[^1].Split(';')[0];
            process.WaitForExit();
            return process.ExitCode == 0 && job.Length > 0 && job.All(char.IsAsciiDigit)
                ? job
                : throw new InputException($"sbatch refused the {name} job: {error.Result.Trim().ReplaceLineEndings(" ").TrimEnd('.')}.");
        }
        catch (Win32Exception)
        {
            throw new InputException("--slurm needs sbatch on the PATH. Run this on the cluster's login node, or leave --slurm out.");
        }
    }
}
