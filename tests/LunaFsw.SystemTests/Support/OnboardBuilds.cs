using System.Collections.Concurrent;
using LunaFsw.SystemTests.Support;
using LunaFsw.Tests.Cli;

[assembly: AssemblyFixture(typeof(OnboardBuilds))]

namespace LunaFsw.SystemTests.Support;

/// <summary>The programs for other computers, made at most once in a run for each processor, when a test first asks for it.</summary>
public sealed class OnboardBuilds : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly SemaphoreSlim oneAtATime = new(1);
    private readonly ConcurrentDictionary<string, Lazy<Task<string>>> programs = new();

    public void Dispose()
    {
        oneAtATime.Dispose();
        scratch.Dispose();
    }

    internal async Task<Tool> Arm64() => new("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", await PathFor("linux-arm64"));

    internal async Task<Tool> X64() => new(await PathFor("linux-x64"));

    internal Task<string> PathFor(string runtime) => Made("publish", "src/LunaFsw.Onboard", "lunafsw", runtime);

    /// <summary>The ground tool with its own .NET, for a guest. Publishing would keep this computer's native libraries alone.</summary>
    internal async Task<string> Arm64LunaFolder() =>
        Path.GetDirectoryName(await Made("build", "tools/LunaFsw.Cli", "luna", "linux-arm64"))!;

    private Task<string> Made(string verb, string project, string program, string runtime)
    {
        var path = Path.Join(scratch.PathOf($"{program}-{runtime}"), program);
        return programs.GetOrAdd(path, _ => new(() => Make(verb, project, runtime, path))).Value;
    }

    /// <summary>Builds aside, so that the clone's own obj/ folders are not restored for another processor.</summary>
    private async Task<string> Make(string verb, string project, string runtime, string path)
    {
        await oneAtATime.WaitAsync();
        try
        {
            var dotnet = new Tool("dotnet", verb, Repository.PathOf(project)) { Patience = TimeSpan.FromMinutes(15) };
            (await dotnet.Run(
                "-c", "Release", "-r", runtime, "--self-contained",
                "--artifacts-path", scratch.PathOf("build"), "-o", Path.GetDirectoryName(path)!)).Expect();
            return path;
        }
        finally
        {
            oneAtATime.Release();
        }
    }
}
