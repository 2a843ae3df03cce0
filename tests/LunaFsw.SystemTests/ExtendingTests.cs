using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Reflection;
using System.Text.Json;
using System.Xml.Linq;
using LunaFsw.SystemTests.Support;
using LunaFsw.Tests;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests;

/// <summary>examples/extending as its user has it: outside the checkout, with only the packages.</summary>
public sealed class ExtendingTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    /// <summary>Apart from the rest, since the SDK cannot link native code from a cache whose path has a space.</summary>
    private readonly DirectoryInfo cache = Directory.CreateTempSubdirectory("luna-cache-");

    private string Packages => scratch.PathOf("packages");

    public void Dispose()
    {
        scratch.Dispose();
        cache.Delete(recursive: true);
    }

    [Fact]
    public async Task The_example_passes_from_the_packages_and_its_native_build_flies_on_the_rig()
    {
        // This project refers to every library, so they are built already.
        var configuration = typeof(ExtendingTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        (await new Tool("dotnet", "pack", Repository.PathOf("tools/libraries.slnf"))
            .Run("--no-build", "-c", configuration, "--output", Packages)).Expect();
        Assert.All(Directory.GetFiles(Packages), AssertDocumentedAndExact);

        var dotnet = new Tool("dotnet")
        {
            WorkingFolder = CopyOfExample(),
            Variables = new Dictionary<string, string> { ["LunaFswPackages"] = Packages, ["NUGET_PACKAGES"] = await CacheWithoutLunaFsw() },
            Patience = TimeSpan.FromMinutes(15),
        };
        var tests = (await dotnet.Run("test", "--logger", "console;verbosity=detailed")).Expect();
        Assert.Matches(@"seed 3: built-in [\d.]+ kg, ours [\d.]+ kg", tests.Output);

        (await dotnet.Run("publish", "Hopper", "-r", "linux-x64", "-o", scratch.PathOf("native"))).Expect();
        await FlyOnTheRig(new(scratch.PathOf("native/hopper")), dotnet.WorkingFolder);
    }

    private static void AssertDocumentedAndExact(string path)
    {
        using var package = ZipFile.OpenRead(path);
        var manifest = package.Entries.Single(entry => entry.Name.EndsWith(".nuspec", StringComparison.Ordinal));
        Assert.Contains(package.Entries, entry => entry.Name == Path.ChangeExtension(manifest.Name, "xml"));
        Assert.All(
            XDocument.Load(manifest.Open()).Descendants().Where(node => ((string?)node.Attribute("id"))?.Split('.')[0] == "LunaFsw"),
            dependency => Assert.Matches(@"^\[[^,]+\]$", (string?)dependency.Attribute("version")));
    }

    private static string FreeAddress()
    {
        using var holder = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        return $"{holder.Client.LocalEndPoint}";
    }

    private string CopyOfExample()
    {
        var (example, copy) = (Examples.PathOf("extending"), scratch.PathOf("extending"));
        var names = Directory.GetFiles(example, "*", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(example, file));
        foreach (var name in names.Where(name => !name.Split('/').Any(part => part is "bin" or "obj" or "out")))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Join(copy, name))!);
            File.Copy(Path.Join(example, name), Path.Join(copy, name));
        }

        return copy;
    }

    /// <summary>A LunaFsw package that was cached earlier could hide a fault. The others are linked to, to save fetching them.</summary>
    private async Task<string> CacheWithoutLunaFsw()
    {
        var usual = (await new Tool("dotnet", "nuget", "locals").Run("global-packages", "--list")).Expect().Output.Split(": ", 2)[1].Trim();
        foreach (var package in new DirectoryInfo(usual).GetDirectories().Where(package => package.Name.Split('.')[0] != "lunafsw"))
        {
            Directory.CreateSymbolicLink(Path.Join(cache.FullName, package.Name), package.FullName);
        }

        return cache.FullName;
    }

    private async Task FlyOnTheRig(Tool hopper, string example)
    {
        var (address, log) = (FreeAddress(), scratch.PathOf("onboard/flight.mcap"));
        var (mission, bench) = (Path.Join(example, "hop.toml"), Path.Join(example, "bench.toml"));
        using var station = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var link = $"\n[link]\nlisten = '{FreeAddress()}'\nsend_to = '{station.Client.LocalEndPoint}'\n";
        File.WriteAllText(bench, File.ReadAllText(bench).Replace("127.0.0.1:10050", address) + link);

        var rig = Tool.Luna.Run("rig", mission, "--disperse", "--listen", address, "--out", scratch.PathOf("plant"), "--json");
        var onBoard = (await hopper.Run("run", "--bench", bench, "--arm", "--launch", "--out", scratch.PathOf("onboard"))).Expect();

        Assert.Equal("landed", JsonElement.Parse((await rig).Expect().Output).GetProperty("outcome").GetString());
        Assert.Contains(" 0 collections since arming", onBoard.Output + onBoard.Error);

        // It was the user's controller that flew: only the program that has it repeats the flight.
        Assert.Equal(0, Mismatches((await hopper.Run("replay", log, "--json")).Expect()));
        Assert.NotEqual(0, Mismatches(await Tool.Luna.Run("replay", log, "--json")));

        static int Mismatches(ToolResult replay) => JsonElement.Parse(replay.Output).GetProperty("mismatches").GetInt32();
    }
}
