/** Events of the gates format that Claude Code does not have. `used` is a field that must not be empty. */
export const GATE_EVENTS: Record<string, { event: string; used?: string }> = {
  SlashCommandStart: { event: 'slash-command' },
  SkillStart: { event: 'skill' },
  SlashCommandEnd: { event: 'stop', used: 'turn.slash_commands' },
  SkillEnd: { event: 'stop', used: 'turn.skills' },
};
