from django.apps import AppConfig
from django.core import checks
from django.core.management import call_command
from django.db.models.signals import post_migrate, pre_migrate


def _make_cache_table(using: str, **_: object) -> None:
    call_command("createcachetable", database=using, verbosity=0)


class ApprovalConfig(AppConfig):
    name = "approval"

    def ready(self) -> None:
        from approval.accounts import second_factor
        from approval.models import triggers
        from approval.workflow import account_log, indexing, society

        checks.register(society.check_settings)
        account_log.listen()
        second_factor.listen()
        pre_migrate.connect(triggers.make_way_for_migrations, sender=self)
        post_migrate.connect(triggers.install_triggers, sender=self)
        post_migrate.connect(_make_cache_table, sender=self)
        post_migrate.connect(indexing.catch_up, sender=self)
        indexing.follow_changes()
