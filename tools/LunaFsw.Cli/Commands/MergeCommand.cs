using System.CommandLine;
using System.Diagnostics;
using LunaFsw.Campaigns;
using LunaFsw.Campaigns.Storage;
using LunaFsw.Cli.Printing;

namespace LunaFsw.Cli.Commands;

internal static class MergeCommand
{
    public static Command Create(Terminal terminal)
    {
        var folders = new Argument<string[]>("DIR") { Description = "The folder of each shard.", Arity = ArgumentArity.OneOrMore };
        folders.Validators.Add(result =>
        {
            if (result.Tokens.Any(token => Inputs.LooksLikeOption(token.Value) || string.IsNullOrWhiteSpace(token.Value)))
            {
                result.AddError("DIR needs the path of a shard's folder");
            }
        });
        var outFolder = Inputs.OutFolder("Where to write the whole campaign.");
        outFolder.Required = true;
        var json = Inputs.Json();
        var command = new Command("merge", "Join the shards of a campaign.") { folders, outFolder, json };
        command.SetAction(given =>
        {
            var clock = Stopwatch.StartNew();
            var shards = ShardSet.Gather(given.GetRequiredValue(folders));
            using var folder = CampaignFolder.Open(given.GetRequiredValue(outFolder), shards.Campaign, Shard.Whole);
            var resumed = folder.Journal.Count;
            shards.CopyTo(folder.Journal);
            return CampaignPrinter.Conclude(terminal, folder, resumed, clock, given.GetValue(json));
        });
        return command;
    }
}
