// Made by "npm run generate".
import { type LucideIcon, CalendarClockIcon, ClipboardListIcon, GitForkIcon, GlobeIcon, HourglassIcon, MousePointerClickIcon, OctagonXIcon, PenLineIcon, RepeatIcon, ReplyIcon, ScrollTextIcon, ShieldIcon, SirenIcon, SplitIcon, UserCheckIcon, VariableIcon, WebhookIcon, WorkflowIcon } from 'lucide-react';

export const NODE_ICONS: Record<string, LucideIcon> = {
  'calendar-clock': CalendarClockIcon,
  'clipboard-list': ClipboardListIcon,
  'git-fork': GitForkIcon,
  'globe': GlobeIcon,
  'hourglass': HourglassIcon,
  'mouse-pointer-click': MousePointerClickIcon,
  'octagon-x': OctagonXIcon,
  'pen-line': PenLineIcon,
  'repeat': RepeatIcon,
  'reply': ReplyIcon,
  'scroll-text': ScrollTextIcon,
  'shield': ShieldIcon,
  'siren': SirenIcon,
  'split': SplitIcon,
  'user-check': UserCheckIcon,
  'variable': VariableIcon,
  'webhook': WebhookIcon,
  'workflow': WorkflowIcon,
};
