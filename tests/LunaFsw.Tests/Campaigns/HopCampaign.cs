using LunaFsw.Tests.Cli;
using Microsoft.VisualBasic.FileIO;

namespace LunaFsw.Tests.Campaigns;

/// <summary>Campaigns of a short hop, in a scratch folder.</summary>
internal sealed class HopCampaign : IDisposable
{
    public const int Runs = 4;

    public HopCampaign() => Mission = ShortHop.WriteTo(Scratch);

    public ScratchFolder Scratch { get; } = new();

    public string Mission { get; set; }

    public LunaRun Fly(string folder, params string[] options) =>
        LunaRun.Of(["campaign", Mission, "--runs", $"{Runs}", "--out", Scratch.PathOf(folder), .. options]);

    public LunaRun Merge(string folder, params string[] shards) =>
        LunaRun.Of(["merge", .. shards.Select(Scratch.PathOf), "--out", Scratch.PathOf(folder)]);

    public List<Dictionary<string, string>> Rows(string file)
    {
        using var parser = new TextFieldParser(Scratch.PathOf(file)) { Delimiters = [","] };
        var names = parser.ReadFields()!;
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } fields)
        {
            Assert.Equal(names.Length, fields.Length);
            rows.Add(names.Zip(fields).ToDictionary());
        }

        return rows;
    }

    public void Dispose() => Scratch.Dispose();
}
