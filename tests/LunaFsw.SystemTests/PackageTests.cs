using LunaFsw.SystemTests.Support;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests;

/// <summary>The Debian package, unpacked into a scratch root. Nothing is installed on the machine that runs the tests.</summary>
public sealed class PackageTests(OnboardBuilds builds) : IDisposable
{
    private static readonly Tool Build = new(Repository.PathOf("deploy/build-deb.sh"));
    private static readonly Tool DpkgDeb = new("dpkg-deb");
    private readonly ScratchFolder scratch = new();

    private string Root => scratch.PathOf("root");

    private string Unit => Path.Join(Root, "usr/lib/systemd/system/lunafsw.service");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("arm64", "linux-arm64")]
    [InlineData("amd64", "linux-x64")]
    public async Task It_holds_the_program_and_keeps_the_users_settings(string architecture, string runtime)
    {
        var package = await Unpack(architecture, runtime);

        Assert.Equal(architecture, (await DpkgDeb.Run("--field", package, "Architecture")).Expect().Output.Trim());
        Assert.Equal(File.ReadAllBytes(await builds.PathFor(runtime)), File.ReadAllBytes(Path.Join(Root, "usr/bin/lunafsw")));
        var kept = File.ReadAllLines(Path.Join(Root, "DEBIAN/conffiles"));
        Assert.Contains("/etc/lunafsw/bench.toml", kept);
        Assert.Contains("/etc/lunafsw/mission.toml", kept);
        var entries = (await DpkgDeb.Run("--contents", package)).Expect().Output.Trim().Split('\n');
        Assert.All(entries, entry => Assert.Matches("^[-d]rw[-x]r-[-x]r-[-x] root/root ", entry));
        (await Tool.Luna.Run("plan", Path.Join(Root, "etc/lunafsw/mission.toml"))).Expect();
    }

    [Theory]
    [InlineData("int main(void) { return 0; }", "2.34")]
    [InlineData("#include <stdlib.h>\nint main(void) { return arc4random(); }", "2.36")]
    public async Task It_depends_on_the_glibc_that_the_program_needs(string source, string glibc)
    {
        var program = scratch.PathOf("program");
        (await new Tool("aarch64-linux-gnu-gcc").Run(scratch.Write("program.c", source), "-o", program)).Expect();

        var package = (await Build.Run("--program", program, "--out", scratch.Root)).Expect().Output.Trim();

        Assert.Equal($"libc6 (>= {glibc}), kmod, systemd, udev", (await DpkgDeb.Run("--field", package, "Depends")).Expect().Output.Trim());
    }

    [Fact]
    public async Task The_unit_is_valid_hardened_and_never_arms()
    {
        await Unpack("arm64", "linux-arm64");
        foreach (var target in new[] { "sysinit.target", "basic.target" })
        {
            File.WriteAllText(Path.Join(Path.GetDirectoryName(Unit), target), "[Unit]\n");
        }

        var analyze = new Tool("systemd-analyze", $"--root={Root}");
        (await analyze.Run("verify", "--recursive-errors=no", Unit)).Expect();
        (await analyze.Run("security", "--offline=true", "--threshold=20", Unit)).Expect();
        var settings = File.ReadAllLines(Unit);
        Assert.Equal(
            ["ExecStart=/usr/bin/lunafsw run", "ExecStopPost=/usr/bin/lunafsw safe"],
            settings.Where(line => line.StartsWith("Exec", StringComparison.Ordinal)));
        Assert.Superset(new HashSet<string> { "Type=notify", "User=lunafsw", "WatchdogSec=2" }, settings.ToHashSet());

        File.WriteAllLines(Unit, settings.Select(line => line.Replace("WatchdogSec", "WatchdogSecs", StringComparison.Ordinal)));
        (await analyze.Run("verify", "--recursive-errors=no", Unit)).Expect(1);
    }

    [Fact]
    public async Task Installing_makes_the_user_and_its_folders_and_enables_nothing()
    {
        await Unpack("arm64", "linux-arm64");
        var postinst = new Tool("fakeroot", Path.Join(Root, "DEBIAN/postinst"))
        {
            Variables = new Dictionary<string, string> { ["DPKG_ROOT"] = Root },
        };

        (await postinst.Run("configure")).Expect();

        Assert.Matches("(?m)^lunafsw:.*nologin$", File.ReadAllText(Path.Join(Root, "etc/passwd")));
        var groups = File.ReadLines(Path.Join(Root, "etc/group")).Select(line => line.Split(':')[0]).ToHashSet();
        var needed = File.ReadLines(Unit).Single(line => line.StartsWith("SupplementaryGroups=", StringComparison.Ordinal));
        Assert.Superset(needed.Split('=')[1].Split(' ').ToHashSet(), groups);
        Assert.True(Directory.Exists(Path.Join(Root, "var/log/lunafsw")));
        Assert.Empty(Directory.GetDirectories(Root, "*.wants", SearchOption.AllDirectories));
        Assert.DoesNotMatch("systemctl.*(start|enable)", File.ReadAllText(Path.Join(Root, "DEBIAN/postinst")));
    }

    [Fact]
    public async Task A_program_for_another_processor_and_bad_usage_are_refused()
    {
        var build = Build with { FirstArguments = ["--out", scratch.Root] };

        Assert.Contains("not a program for amd64", (await build.Run(
            "--arch", "amd64", "--program", await builds.PathFor("linux-arm64"))).Expect(2).Error);
        Assert.Contains("give arm64 or amd64", (await build.Run("--arch", "armhf")).Expect(2).Error);
        Assert.Contains("needs a value", (await build.Run("--program")).Expect(2).Error);
    }

    private async Task<string> Unpack(string architecture, string runtime)
    {
        var built = await Build.Run("--arch", architecture, "--program", await builds.PathFor(runtime), "--out", scratch.PathOf("a b"));
        var package = built.Expect().Output.Trim();
        (await DpkgDeb.Run("--raw-extract", package, Root)).Expect();
        return package;
    }
}
