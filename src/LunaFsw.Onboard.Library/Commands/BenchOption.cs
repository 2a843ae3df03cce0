using System.CommandLine;
using LunaFsw.Missions.Benches;

namespace LunaFsw.Onboard.Commands;

internal static class BenchOption
{
    public static Option<string> Create() => new("--bench")
    {
        Description = "The bench file (TOML), which says where each valve and sensor is.",
        HelpName = "FILE",
        DefaultValueFactory = _ => BenchReader.DefaultPath,
    };
}
