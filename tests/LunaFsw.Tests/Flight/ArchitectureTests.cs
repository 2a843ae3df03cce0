using System.Reflection;
using System.Text.RegularExpressions;
using LunaFsw.Flight.Control;
using LunaFsw.Flight.Estimation;
using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Fdir;
using LunaFsw.Flight.Guidance;
using LunaFsw.Flight.Payload;

namespace LunaFsw.Tests.Flight;

public sealed class ArchitectureTests
{
    private static readonly string Core = Path.Join(Examples.RepositoryRoot, "src", "LunaFsw.Flight");

    /// <summary>Each with its namespace. Contracts has the core's own, so that every other folder sees it.</summary>
    private static readonly (string Folder, string Namespace)[] Layers =
    [
        ("Contracts", ""), ("Vehicle", "Vehicles"), ("Planning", "Planning"), ("Estimation", "Estimation"), ("Guidance", "Guidance"),
        ("Control", "Control"), ("Fdir", "Fdir"), ("Payload", "Payload"), ("Executive", "Executive"),
    ];

    private static readonly Type[] Stages =
        [typeof(Estimator), typeof(FaultDetector), typeof(Supervisor), typeof(RouteGuidance), typeof(Controller), typeof(Photographer)];

    [Fact]
    public void A_folder_of_the_core_uses_only_those_above_it()
    {
        var files = Directory.GetFiles(Core, "*.cs", SearchOption.AllDirectories)
            .Select(path => (Path: path, Folder: Path.GetRelativePath(Core, path).Split(Path.DirectorySeparatorChar)[0]))
            .Where(file => file.Folder is not ("bin" or "obj"))
            .ToArray();

        Assert.Equal(Layers.Select(layer => layer.Folder).Order(), files.Select(file => file.Folder).Distinct().Order());
        Assert.Empty(files.SelectMany(file => Trespasses(file.Folder, File.ReadAllText(file.Path)).Select(what => $"{file.Path}: {what}")));
    }

    [Theory]
    [InlineData("using LunaFsw.Flight.Control;\nnamespace LunaFsw.Flight.Guidance;")]
    [InlineData("using static LunaFsw.Flight.Fdir.FaultTable;\nnamespace LunaFsw.Flight.Guidance;")]
    [InlineData("namespace LunaFsw.Flight.Guidance;\nclass A(Executive.Supervisor b);")]
    [InlineData("namespace LunaFsw.Flight.Control;")]
    public void That_check_sees_each_way_of_reaching_down(string source) => Assert.NotEmpty(Trespasses("Guidance", source));

    [Fact]
    public void No_stage_holds_another_or_any_part_of_one()
    {
        Assert.Equal(Stages.ToHashSet(), Held(typeof(FlightComputer), []).Intersect(Stages).ToHashSet());
        Assert.Empty(Stages.SelectMany(stage => Foreign(stage, stage).Select(type => $"{stage.Name} holds {type.Name}")));
    }

    [Fact]
    public void That_check_sees_a_stage_held_at_second_hand() =>
        Assert.Contains(typeof(Navigator), Foreign(typeof(List<(int, Navigator[])>), typeof(Controller)));

    /// <summary>A type of another folder can be named only through its namespace, so the text shows every use.</summary>
    private static IEnumerable<string> Trespasses(string folder, string source)
    {
        var at = Array.FindIndex(Layers, layer => layer.Folder == folder);
        var own = $"LunaFsw.Flight.{Layers[at].Namespace}".TrimEnd('.');
        var below = string.Join('|', Layers.Skip(at + 1).Select(layer => layer.Namespace).Append("NoSuchFolder"));
        var code = Regex.Replace(source, "//.*", "");
        return Regex.Matches(code, $@"Flight\.({below})\b|(?<![\w.])({below})\.[A-Z]").Select(match => match.Value)
            .Concat(Regex.IsMatch(code, $@"namespace {Regex.Escape(own)}{(at == 0 ? ";" : "[;.]")}") ? [] : [$"not in {own}"]);
    }

    /// <summary>What a type holds of other stages. A delegate or a bare object could hide one, so those count too.</summary>
    private static IEnumerable<Type> Foreign(Type holder, Type stage) => Held(holder, []).Where(type =>
        type == typeof(object) || type.IsSubclassOf(typeof(Delegate)) || type == typeof(FlightComputer)
        || Stages.Any(other => other != stage && $"{type.Namespace}.".StartsWith($"{other.Namespace}.", StringComparison.Ordinal)));

    private static HashSet<Type> Held(Type type, HashSet<Type> seen)
    {
        var fields = type.Assembly == typeof(FlightComputer).Assembly
            ? type.GetFields(BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
            : [];
        var parts = fields.Select(field => field.FieldType).Concat(type.GenericTypeArguments).Append(type.GetElementType());
        foreach (var part in parts.OfType<Type>().Where(seen.Add))
        {
            Held(part, seen);
        }

        return seen;
    }
}
