using LunaFsw.SystemTests.Support;

namespace LunaFsw.SystemTests;

/// <summary>The ARM64 program on a real kernel's GPIO lines, seen from outside the guest.</summary>
public sealed class QemuTests(OnboardBuilds builds)
{
    [Fact]
    public async Task The_lines_are_safe_and_are_the_plants()
    {
        var run = new Tool(Repository.PathOf("hil/qemu/run.sh")) { Patience = TimeSpan.FromMinutes(15) };

        var result = (await run.Run("--lunafsw", await builds.PathFor("linux-arm64"), "--luna", Tool.Luna.ShellWords)).Expect();

        string[] checks = ["unarmed", "pulses", "sigterm-in-pulse", "sigterm-in-flight", "sigkill", "sigstop", "hop"];
        Assert.All(checks, check => Assert.Contains($"PASS {check}:", result.Output));
    }
}
