using Edge.Control.Laws;
using Edge.Control.Loops;

namespace Edge.Control.Trials;

/// <summary>What a trial needs of its loop.</summary>
internal static class TrialRules
{
    private const int FewestPeriods = 4;
    private const int MostBlocks = 10_000;

    public static IEnumerable<KeyProblem> Problems(LoopType type, LoopOptions loop)
    {
        if (type.Output is null && loop.Handshake.Request is not null)
        {
            yield return new("Handshake:Request", $"has no meaning for a {type.Name} loop, which only estimates. Remove it.");
        }

        if (loop.Trial is not { } trial)
        {
            yield break;
        }

        if (type.Output is null)
        {
            yield return new("Trial", $"has no meaning for a {type.Name} loop, which only estimates. Remove it.");
        }
        else if (loop.Mode == LoopMode.Active && loop.Handshake.Request is null)
        {
            yield return new("Handshake:Request", "is missing, and a Trial takes its turns through it. Set it to a Boolean tag without which the PLC gives no permit.");
        }

        if (trial.Block < FewestPeriods * loop.SamplePeriod || trial.Block <= TimeSpan.Zero)
        {
            yield return new("Trial:Block", $"is {trial.Block}, which is less than {FewestPeriods} sample periods. A day is written 1.00:00:00.");
        }
        else if (trial.Blocks is < 2 or > MostBlocks)
        {
            yield return new("Trial:Days", $"is {trial.Days}, which does not hold 2 to {MostBlocks} blocks of {trial.Block}. The usual trial has 56 blocks of one day.");
        }
    }

    public static IEnumerable<string> Warnings(LoopType type, LoopOptions loop)
    {
        if (loop.Trial is not null && loop.Mode != LoopMode.Active)
        {
            yield return "A Trial starts only once the loop is Active. One that has started runs on, and counts its blocks in Shadow as they were dealt.";
        }

        if (loop.Trial is not null && !LoopResources.Metered(type, loop).Any())
        {
            yield return $"The Trial can show no saving, since no {type.Resources[^1].Name} is measured. Add {LoopResources.Keys(type)}.";
        }
    }
}
