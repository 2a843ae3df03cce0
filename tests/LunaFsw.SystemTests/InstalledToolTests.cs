using LunaFsw.SystemTests.Support;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests;

public sealed class InstalledToolTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_packed_tool_installs_from_its_folder_and_flies_outside_the_checkout()
    {
        var (packages, bin) = (scratch.PathOf("packages"), scratch.PathOf("bin"));
        (await new Tool("dotnet", "pack").Run(Repository.PathOf("tools/LunaFsw.Cli"), "--output", packages)).Expect();
        Assert.InRange(new FileInfo(Assert.Single(Directory.GetFiles(packages))).Length, 1, 20_000_000);

        var install = new Tool("dotnet", "tool", "install") { WorkingFolder = scratch.Root };
        (await install.Run("LunaFsw.Cli", "--source", packages, "--tool-path", bin)).Expect();
        var luna = new Tool(Path.Join(bin, "luna")) { WorkingFolder = scratch.Root };
        (await luna.Run("new")).Expect();

        Assert.Contains("landed:", (await luna.Run("sim", "mission.toml")).Expect().Output);
        Assert.Contains("<svg", scratch.Read("out/mission/report.html"));
    }
}
